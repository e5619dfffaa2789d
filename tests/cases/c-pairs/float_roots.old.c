#include <math.h>

int f(double a, double b, double c, double *x1, double *x2)
{
    if (b * b - 4 * a * c < 0)
        return 0;
    *x1 = (-b + sqrt(b * b - 4 * a * c)) / (2 * a);
    *x2 = (-b - sqrt(b * b - 4 * a * c)) / (2 * a);
    return 2;
}
