void f(unsigned total, unsigned *hours, unsigned *minutes, unsigned *seconds)
{
    *hours = total / 3600;
    *minutes = total % 3600 / 60;
    *seconds = total % 60;
}
