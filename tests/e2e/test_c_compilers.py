"""A short run of the comparison between the translation of C and the compilers. make test-c is the long one."""
import re
import sys
import unittest

from tools import RELPROVE, ROOT, ToolTest, run


class Compilers(ToolTest):
    def compare(self, kind: str, count: int) -> str:
        result = run(sys.executable, "-B", ROOT / "tests/c/compare.py", kind, 1, count, timeout=600)
        self.assertStatus(result, 0)
        return result.stdout

    def test_the_rarer_constructs_give_gccs_result(self) -> None:
        source = ROOT / "tests/inputs/c/constructs.c"
        names = re.findall(r"(?m)^long (\w+)\(void\)", source.read_text())
        calls = "".join(f'__builtin_printf("%ld ", {name}());' for name in names)
        self.assertStatus(run("gcc", "-w", self.write("main.c", f'#include "{source}"\nint main(void) {{ {calls} }}'), "-lm", cwd=self.folder), 0)
        for name, expected in zip(names, run(self.folder / "a.out").stdout.split(), strict=True):
            with self.subTest(name):
                result = run(RELPROVE, source, "--run", name)
                self.assertStatus(result, 0)
                self.assertEqual(re.findall(r"\bresult = (-?\d+)", result.stdout)[-1], expected)

    def test_csmith_programs_give_gccs_result(self) -> None:
        self.assertRegex(self.compare("csmith", 24), r"[12]\d same result")

    def test_functions_fault_where_the_sanitizers_stop_them(self) -> None:
        counts = self.compare("own", 25)
        self.assertRegex(counts, r"1\d same result")
        self.assertIn("same fault", counts)
        self.assertNotIn("refused", counts)


if __name__ == "__main__":
    unittest.main()
