// An index into an array of structs becomes a pointer, and a helper is inlined.
struct item {
    int count;
    int price;
    char active;
};

long f(const struct item *items, unsigned n)
{
    long total = 0;
    for (const struct item *p = items; n != 0; n--, p++)
        if (p->active)
            total += (long)p->count * p->price;
    return total;
}
