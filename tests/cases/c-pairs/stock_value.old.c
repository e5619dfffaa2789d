struct item {
    int count;
    int price;
    char active;
};

static long worth(const struct item *item)
{
    if (!item->active)
        return 0;
    return (long)item->count * item->price;
}

long f(const struct item *items, unsigned n)
{
    long total = 0;
    for (unsigned i = 0; i < n; i++)
        total += worth(&items[i]);
    return total;
}
