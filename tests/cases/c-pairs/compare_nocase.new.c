// The folding of case moves into a helper, and the loop becomes a do-while.
static int lower(int c)
{
    return c >= 'A' && c <= 'Z' ? c + ('a' - 'A') : c;
}

int f(const unsigned char *a, const unsigned char *b)
{
    int x, y;
    do {
        x = lower(*a++);
        y = lower(*b++);
    } while (x == y && x);
    return x - y;
}
