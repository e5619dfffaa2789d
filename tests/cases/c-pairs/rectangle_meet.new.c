// Structs by value: chains of ifs become helpers and an initialiser.
struct rect {
    int left, top, right, bottom;
};

static int min(int x, int y)
{
    return x < y ? x : y;
}

static int max(int x, int y)
{
    return x > y ? x : y;
}

struct rect f(struct rect a, struct rect b)
{
    struct rect r = {max(a.left, b.left), max(a.top, b.top), min(a.right, b.right), min(a.bottom, b.bottom)};
    if (r.left < r.right && r.top < r.bottom)
        return r;
    return (struct rect){0, 0, 0, 0};
}
