struct particle {
    double position, velocity;
};

void f(struct particle *p, int n, double gravity, double dt)
{
    for (int i = 0; i < n; i++) {
        p[i].velocity = p[i].velocity + gravity * dt;
        p[i].position = p[i].position + p[i].velocity * dt;
    }
}
