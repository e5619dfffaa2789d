int try_send(int packet);
void pause_for(int attempt);

int f(int packet, int attempts)
{
    for (int i = 0; i < attempts; i++) {
        if (try_send(packet) == 0)
            return 0;
        pause_for(i);
    }
    return -1;
}
