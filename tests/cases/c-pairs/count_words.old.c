enum state { OUTSIDE, INSIDE };

unsigned f(const char *s)
{
    enum state state = OUTSIDE;
    unsigned words = 0;
    for (; *s; s++) {
        switch (*s) {
        case ' ':
        case '\n': state = OUTSIDE; break;
        default:
            if (state == OUTSIDE)
                words++;
            state = INSIDE;
        }
    }
    return words;
}
