"""download.py, on local folders only."""

import gzip
import hashlib
import shutil

from support import BOX, ScriptTest

WORDS = b"TYPE TSP DIMENSION 4 EDGE_WEIGHT_TYPE EUC_2D NODE_COORD_SECTION 1 0 0 2 3 0 3 3 4 4 0 4"
MOVED = BOX.replace("3 3 4", "3 3 5")
DIRECT = "download.py data --manifest list.tsv"
MIRRORED = f"{DIRECT} --mirror mirror"


class DownloadTest(ScriptTest):
    def setUp(self) -> None:
        super().setUp()
        (self.folder / "mirror").mkdir()
        self.write_manifest("box")

    def write_manifest(self, *names: str) -> None:
        addresses = " ".join((self.folder / host).as_uri() for host in ("publisher", "copy"))
        sha256 = hashlib.sha256(WORDS).hexdigest()
        rows = [f"toys/{name}.tsp\t14\toptimal\t{sha256}\t{addresses}\n" for name in names]
        self.write("list.tsv", "".join(["header\n", *rows]))

    def test_a_good_file_arrives_with_its_best_known_length(self) -> None:
        self.write("mirror/deep/box.tsp", BOX)
        self.script(MIRRORED)
        self.assertEqual(self.read("data/toys/box.tsp"), BOX)
        self.assertEqual(
            self.read("data/best-known.tsv"), "name\tlength\tstatus\nbox\t14\toptimal\n"
        )

    def test_a_tour_arrives_with_its_set_and_has_no_best_known_length(self) -> None:
        tour = "TOUR_SECTION 1 2 3 4 -1"
        sha256 = hashlib.sha256(tour.encode()).hexdigest()
        row = f"toys/box.opt.tour\t14\toptimal\t{sha256}\tunused\n"
        self.write("list.tsv", self.read("list.tsv") + row)
        self.write("mirror/box.tsp", BOX)
        self.write("mirror/box.opt.tour", tour)
        self.assertNotIn("tour", self.script(f"{MIRRORED} box"))
        self.script(f"{MIRRORED} toys")
        self.assertEqual(self.read("data/toys/box.opt.tour"), tour)
        self.assertEqual(self.read("data/best-known.tsv").splitlines()[1:], ["box\t14\toptimal"])

    def test_a_packed_copy_with_another_title_and_other_line_ends_is_good(self) -> None:
        copy = BOX.replace("NAME : box", "NAME: b\nCOMMENT: c").replace("\n", "\r\n").encode()
        self.write("mirror/box.tsp.gz", gzip.compress(copy))
        self.script(MIRRORED)
        self.assertEqual((self.folder / "data/toys/box.tsp").read_bytes(), copy)

    def test_a_wrong_hash_leaves_no_file(self) -> None:
        for wrong in MOVED, BOX.replace("EUC", "CEIL"):
            self.write("mirror/box.tsp", wrong)
            self.assertIn("the SHA-256 is", self.script(MIRRORED, code=1))
            self.assertFalse((self.folder / "data/toys").exists())

    def test_a_missing_file_fails_without_stopping_the_others(self) -> None:
        self.write_manifest("absent", "box")
        self.write("mirror/box.tsp", BOX)
        output = self.script(MIRRORED, code=1)
        self.assertIn("absent.tsp: not found in mirror", output)
        self.assertIn("1 of 2 files failed", output)
        self.assertEqual(self.read("data/toys/box.tsp"), BOX)
        self.assertNotIn("absent", self.script(f"{MIRRORED} box"))

    def test_a_rerun_mends_a_damaged_file_and_keeps_a_sound_one(self) -> None:
        source = self.write("mirror/box.tsp", BOX)
        self.write("data/toys/box.tsp", BOX[:-12])
        self.write("data/best-known.tsv", "name\tlength\nmine\t7\nbox\t99\n")
        self.script(MIRRORED)
        source.unlink()
        self.assertIn("already there", self.script(MIRRORED))
        self.assertEqual(self.read("data/toys/box.tsp"), BOX)
        rows = self.read("data/best-known.tsv").splitlines()[1:]
        self.assertEqual(rows, ["box\t14\toptimal", "mine\t7"])

    def test_the_copy_serves_when_the_publisher_fails(self) -> None:
        self.write("copy", BOX)
        for content in None, MOVED, gzip.compress(BOX.encode())[:30]:
            if content:
                self.write("publisher", content)
            self.assertTrue(self.script(DIRECT).endswith("/copy\n"))
            (self.folder / "data/toys/box.tsp").unlink()

    def test_generated_instances_have_the_hashes_of_the_real_manifest(self) -> None:
        output = self.script("download.py data E1k.0 C1k.0 --mirror mirror")
        self.assertEqual(output.count(": generated"), 2)

    def test_an_instance_in_any_letter_case_arrives_alone_in_the_present_folder(self) -> None:
        self.write_manifest("mona-lisa100K", "box", "other")
        self.write("publisher", BOX)
        before = set(self.folder.iterdir())
        for words in "mona-lisa100k", "MONA-Lisa100K", "mona-lisa100K.tsp":
            self.script(f"download.py {words} --manifest list.tsv")
            (new,) = set(self.folder.iterdir()) - before
            self.assertEqual((new.name, new.read_text()), ("mona-lisa100k.tsp", BOX))
            new.unlink()
        self.script("download.py other Box --manifest list.tsv")
        self.assertEqual([self.read("other.tsp"), self.read("box.tsp")], [BOX, BOX])

    def test_no_file_of_the_present_folder_is_replaced(self) -> None:
        self.write("publisher", BOX)
        self.write("box.tsp", MOVED)
        self.assertIn("move it away", self.script("download.py box --manifest list.tsv", code=1))
        self.assertEqual(self.read("box.tsp"), MOVED)

    def test_a_folder_may_have_the_name_of_an_instance_or_a_set(self) -> None:
        self.write("publisher", BOX)
        for words in "./box", "box box", "box toys", "toys":
            self.script(f"download.py {words} --manifest list.tsv")
            folder = words.split()[0]
            self.assertEqual(self.read(f"{folder}/toys/box.tsp"), BOX)
            self.assertIn("already there", self.script(f"download.py {folder} --manifest list.tsv"))
            shutil.rmtree(self.folder / folder)

    def test_bad_arguments_are_named(self) -> None:
        self.assertIn("no set or instance named x", self.script(f"{MIRRORED} x", code=2))
        self.assertIn("not a folder", self.script(f"{DIRECT} --mirror nowhere", code=2))
        self.write_manifest("../../escape")
        self.assertIn("list.tsv:2: expected", self.script(MIRRORED, code=1))
