"""The parts of scripts/reproduce.py: one module for each paper."""
