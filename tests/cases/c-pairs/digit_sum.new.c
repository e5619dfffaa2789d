// A loop becomes a helper with an accumulator that calls itself last.
static unsigned add_digits(unsigned n, unsigned sum)
{
    if (n == 0)
        return sum;
    return add_digits(n / 10, sum + n % 10);
}

unsigned f(unsigned n)
{
    return add_digits(n, 0);
}
