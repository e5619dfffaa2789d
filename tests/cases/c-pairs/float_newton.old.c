#include <math.h>

double f(double a, double tolerance)
{
    double x = a;
    for (int i = 0; i < 50; i++) {
        double next = 0.5 * (x + a / x);
        double change = fabs(next - x);
        x = next;
        if (change < tolerance)
            break;
    }
    return x;
}
