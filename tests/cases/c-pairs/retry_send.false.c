// Wrong: it no longer pauses before the last attempt.
int try_send(int packet);
void pause_for(int attempt);

int f(int packet, int attempts)
{
    int left = attempts;
    while (left > 0 && try_send(packet) != 0) {
        if (left != 2)
            pause_for(attempts - left);
        left--;
    }
    return left > 0 ? 0 : -1;
}
