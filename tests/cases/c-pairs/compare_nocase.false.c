// Wrong: the helper does not fold Z.
static int lower(int c)
{
    return c >= 'A' && c < 'Z' ? c + ('a' - 'A') : c;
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
