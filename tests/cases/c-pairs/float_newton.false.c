// Wrong: it stops after three rounds.
#include <math.h>

static double improve(double x, double a)
{
    return (x + a / x) * 0.5;
}

double f(double a, double tolerance)
{
    double x = a, last;
    int left = 3;
    do {
        last = x;
        x = improve(last, a);
    } while (!(fabs(x - last) < tolerance) && --left > 0);
    return x;
}
