// Wrong: the leading digit is lost when it is 1.
static unsigned add_digits(unsigned n, unsigned sum)
{
    if (n <= 1)
        return sum;
    return add_digits(n / 10, sum + n % 10);
}

unsigned f(unsigned n)
{
    return add_digits(n, 0);
}
