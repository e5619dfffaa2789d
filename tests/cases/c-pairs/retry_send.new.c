// A count of attempts becomes a count of those that are left.
int try_send(int packet);
void pause_for(int attempt);

int f(int packet, int attempts)
{
    int left = attempts;
    while (left > 0 && try_send(packet) != 0) {
        pause_for(attempts - left);
        left--;
    }
    return left > 0 ? 0 : -1;
}
