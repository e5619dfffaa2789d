int f(const unsigned char *a, const unsigned char *b)
{
    for (;;) {
        int x = *a, y = *b;
        if (x >= 'A' && x <= 'Z')
            x += 32;
        if (y >= 'A' && y <= 'Z')
            y += 32;
        if (x != y)
            return x - y;
        if (x == 0)
            return 0;
        a++;
        b++;
    }
}
