"""One runner for experiments: instances × configurations × seeds in, checked runs out."""
