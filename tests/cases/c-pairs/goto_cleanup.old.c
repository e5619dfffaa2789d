int lock(int id);
void unlock(int id);
int open_device(int id);
void close_device(int handle);
int transmit(int handle, int value);

int f(int id, int value)
{
    int status = -1;
    if (lock(id) == 0) {
        int handle = open_device(id);
        if (handle >= 0) {
            status = transmit(handle, value);
            close_device(handle);
        } else {
            status = handle;
        }
        unlock(id);
    }
    return status;
}
