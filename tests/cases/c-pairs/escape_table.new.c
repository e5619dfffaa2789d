// A switch becomes a constant table.
char f(unsigned char c)
{
    static const char letters[] = "abtnvfr";
    return c >= '\a' && c <= '\r' ? letters[c - '\a'] : 0;
}
