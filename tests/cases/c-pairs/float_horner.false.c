// Wrong: the polynomial is multiplied out, which rounds otherwise.
double f(double x)
{
    return 1.0 + x * -0.5 + x * x * 0.3 + x * x * x * 0.125;
}
