// A product is hoisted out of a loop over structs.
struct particle {
    double position, velocity;
};

void f(struct particle *p, int n, double gravity, double dt)
{
    const double gain = gravity * dt;
    for (int i = 0; i < n; i++) {
        struct particle *q = &p[i];
        double v = q->velocity + gain;
        q->position += v * dt;
        q->velocity = v;
    }
}
