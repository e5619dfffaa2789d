struct rect {
    int left, top, right, bottom;
};

struct rect f(struct rect a, struct rect b)
{
    struct rect r = a;
    if (b.left > r.left)
        r.left = b.left;
    if (b.top > r.top)
        r.top = b.top;
    if (b.right < r.right)
        r.right = b.right;
    if (b.bottom < r.bottom)
        r.bottom = b.bottom;
    if (r.left >= r.right || r.top >= r.bottom)
        r.left = r.top = r.right = r.bottom = 0;
    return r;
}
