"""C files of any size, for the benchmark."""


def helpers(count: int, linked: bool) -> str:
    """Functions of ten lines each. If linked, each calls one with half its number, and `all` calls them all."""
    return "".join(f"""int step{i}(const int *a, int n)
{{
    unsigned sum = {i};
    for (int k = 0; k < n; k++) {{
        if (a[k] > {i % 7})
            sum += (unsigned)a[k];
    }}
    return {f"step{i // 2}(a, sum % 3)" if linked and i else "(int)(sum % 100)"};
}}

""" for i in range(count))


def one_line_change(lines: int) -> tuple[str, str]:
    """Two versions of a file, in which one function at the top of a chain of calls has changed."""
    count = lines // 10
    return tuple(helpers(count, True) + f"""int top(const int *a, int n)
{{
    if ({test})
        return 0;
    return step{count - 1}(a, n);
}}
""" for test in ("n <= 0", "!(n > 0)"))


def all_translated(lines: int) -> str:
    """A file whose function `all` reaches every line."""
    count = lines // 11
    calls = "".join(f"    total ^= step{i}(a, n);\n" for i in range(count))
    return helpers(count, True) + f"int all(const int *a, int n)\n{{\n    int total = 0;\n{calls}    return total;\n}}\n"
