// Nested ifs around external calls become gotos to the clean-up.
int lock(int id);
void unlock(int id);
int open_device(int id);
void close_device(int handle);
int transmit(int handle, int value);

int f(int id, int value)
{
    int status, handle;
    if (lock(id))
        return -1;
    status = handle = open_device(id);
    if (handle < 0)
        goto release;
    status = transmit(handle, value);
    close_device(handle);
release:
    unlock(id);
    return status;
}
