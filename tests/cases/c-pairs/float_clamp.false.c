// Wrong: a negated comparison treats NaN otherwise.
double f(double x, double lo, double hi)
{
    double capped = x <= hi ? x : hi;
    return lo > x ? lo : capped;
}
