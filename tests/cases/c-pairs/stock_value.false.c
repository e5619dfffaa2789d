// Wrong: items with a count of one are skipped.
struct item {
    int count;
    int price;
    char active;
};

long f(const struct item *items, unsigned n)
{
    long total = 0;
    for (const struct item *p = items; n != 0; n--, p++)
        if (p->active && p->count != 1)
            total += (long)p->count * p->price;
    return total;
}
