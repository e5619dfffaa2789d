double f(double x)
{
    static const double c[4] = {1.0, -0.5, 0.3, 0.125};
    double y = c[3];
    for (int i = 2; i >= 0; i--)
        y = y * x + c[i];
    return y;
}
