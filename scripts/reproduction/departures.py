"""What this project's faster rules gain or lose against the papers' own."""

from reproduction.book import TOURS
from reproduction.lab import Lab, Part
from reproduction.race import book_panel, final_gaps, run_race


def searches(lab: Lab) -> str:
    panels = dict(book_panel(lab, algorithm, "pcb1173", TOURS) for algorithm in ("mmas", "acs"))
    lines = {
        "classic-3-opt": "",
        "3-opt, wake all": "--local-search 3-opt",
        "3-opt, wake changed": "--local-search 3-opt --wake changed",
    }
    return final_gaps(lab, run_race(lab, panels, lines, traced=True))


def constructions(lab: Lab) -> str:
    panels = dict([book_panel(lab, "acs", "pcb1173", TOURS)])
    lines = {
        "lockstep": "",
        "sequential": "--construction sequential",
        "parallel": "--construction parallel",
        "lockstep, iteration-best": "--schedule iteration-best",
    }
    return final_gaps(lab, run_race(lab, panels, lines, traced=True))


PARTS = {
    "local-search": Part("The papers' 3-opt against ours, and where it begins", 10, searches),
    "acs-variants": Part("The order of ACS's steps, and its depositing tour", 10, constructions),
}
