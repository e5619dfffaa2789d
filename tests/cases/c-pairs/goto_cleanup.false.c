// Wrong: the lock is kept when the device does not open.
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
        return status;
    status = transmit(handle, value);
    close_device(handle);
    unlock(id);
    return status;
}
