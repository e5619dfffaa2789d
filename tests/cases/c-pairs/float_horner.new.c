// A loop over the coefficients of a cubic is written out.
double f(double x)
{
    return 1.0 + x * (-0.5 + x * (0.3 + x * 0.125));
}
