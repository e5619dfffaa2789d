// Wrong: the minutes are not reduced to an hour.
static void divide(unsigned n, unsigned d, unsigned *quotient, unsigned *rest)
{
    *quotient = n / d;
    *rest = n - *quotient * d;
}

void f(unsigned total, unsigned *hours, unsigned *minutes, unsigned *seconds)
{
    unsigned h, m, s, all_minutes;
    divide(total, 60, &all_minutes, &s);
    divide(all_minutes, 60, &h, &m);
    *hours = h;
    *minutes = all_minutes;
    *seconds = s;
}
