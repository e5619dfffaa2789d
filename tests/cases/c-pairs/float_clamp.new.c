// Early returns become conditional expressions.
double f(double x, double lo, double hi)
{
    double capped = hi < x ? hi : x;
    return lo > x ? lo : capped;
}
