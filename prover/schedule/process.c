#include "prover/schedule/process.h"

#include <errno.h>
#include <signal.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

static int outlet = -1; /* in a worker, its socket */

static pid_t fork_bound(void)
{
    const pid_t parent = getpid(), child = fork();
    if (child == 0 && (prctl(PR_SET_PDEATHSIG, SIGKILL) != 0 || getppid() != parent))
        _exit(EXIT_FAILURE);
    return child;
}

/* Sends the descriptor, or for -1 receives one. Returns it, or -1. */
static int hand_over(int socket, int descriptor)
{
    union {
        struct cmsghdr header;
        char room[CMSG_SPACE(sizeof descriptor)];
    } control = {.room = {0}};
    struct msghdr message = {.msg_iov = &(struct iovec){&(char){0}, 1},
                             .msg_iovlen = 1,
                             .msg_control = &control,
                             .msg_controllen = sizeof control};
    if (descriptor < 0) {
        if (recvmsg(socket, &message, MSG_CMSG_CLOEXEC) == 1 && message.msg_controllen)
            memcpy(&descriptor, CMSG_DATA(&control.header), sizeof descriptor);
        return descriptor;
    }
    control.header = (struct cmsghdr){CMSG_LEN(sizeof descriptor), SOL_SOCKET, SCM_RIGHTS};
    memcpy(CMSG_DATA(&control.header), &descriptor, sizeof descriptor);
    return sendmsg(socket, &message, MSG_NOSIGNAL) == 1 ? descriptor : -1;
}

static _Noreturn void serve(int socket, const Brood *brood)
{
    sigset_t none;
    sigemptyset(&none);
    sigprocmask(SIG_SETMASK, &none, NULL);
    while ((outlet = hand_over(socket, -1)) >= 0) {
        brood->prepare(brood->data);
        const pid_t worker = fork_bound();
        if (worker == 0)
            brood->work(brood->data);
        if (worker <= 0)
            break;
        close(outlet);
        while (waitpid(-1, NULL, WNOHANG) > 0)
            ;
    }
    _exit(EXIT_SUCCESS);
}

bool nursery_start(Nursery *nursery, const Brood *brood)
{
    int ends[2];
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0)
        return false;
    prctl(PR_SET_CHILD_SUBREAPER, 1); /* so that nursery_stop can wait for the workers */
    const pid_t child = fork_bound();
    if (child >= 0)
        setpgid(child, child); /* in both, as either may come first */
    if (child == 0)
        serve(ends[1], brood);
    close(ends[1]);
    if (child < 0)
        close(ends[0]);
    else
        *nursery = (Nursery){child, ends[0]};
    return child > 0;
}

int nursery_spawn(const Nursery *nursery)
{
    int ends[2];
    if (!nursery->pid || socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0)
        return -1;
    const bool sent = hand_over(nursery->socket, ends[1]) >= 0;
    close(ends[1]);
    if (!sent)
        close(ends[0]);
    return sent ? ends[0] : -1;
}

void nursery_pause(const Nursery *nursery, bool paused)
{
    if (nursery->pid)
        kill(-nursery->pid, paused ? SIGSTOP : SIGCONT);
}

void nursery_stop(Nursery *nursery)
{
    if (!nursery->pid)
        return;
    kill(-nursery->pid, SIGKILL);
    while (waitpid(-nursery->pid, NULL, 0) > 0)
        ;
    close(nursery->socket);
    nursery->pid = 0;
}

/* Both ends are this program, with its sources at the same addresses. */
typedef struct {
    News news;
    size_t text_size, body_size;
} Envelope;

void news_send(News news)
{
    Envelope envelope;
    memset(&envelope, 0, sizeof envelope);
    envelope.news = news;
    envelope.text_size = news.text ? strlen(news.text) + 1 : 0;
    const void *body = news.body ? g_bytes_get_data(news.body, &envelope.body_size) : NULL;
    g_autoptr(GByteArray) all = g_byte_array_new();
    g_byte_array_append(all, (const guint8 *)&envelope, sizeof envelope);
    g_byte_array_append(all, (const guint8 *)news.text, (guint)envelope.text_size);
    g_byte_array_append(all, body, (guint)envelope.body_size);
    for (size_t done = 0; done < all->len;) {
        const ssize_t sent = send(outlet, all->data + done, all->len - done, MSG_NOSIGNAL);
        if (sent < 0 && errno != EINTR)
            _exit(EXIT_FAILURE);
        done += (size_t)MAX(sent, 0);
    }
}

static bool receive(int socket, void *bytes, size_t size)
{
    for (size_t done = 0; done < size;) {
        const ssize_t got = read(socket, (char *)bytes + done, size - done);
        if (got == 0 || (got < 0 && errno != EINTR))
            return false;
        done += (size_t)MAX(got, 0);
    }
    return true;
}

bool news_receive(int socket, News *news)
{
    Envelope envelope;
    if (!receive(socket, &envelope, sizeof envelope))
        return false;
    g_autofree char *text = g_malloc(envelope.text_size), *body = g_malloc(envelope.body_size);
    if (!receive(socket, text, envelope.text_size) || !receive(socket, body, envelope.body_size))
        return false;
    *news = envelope.news;
    news->text = g_steal_pointer(&text);
    news->body = body ? g_bytes_new_take(g_steal_pointer(&body), envelope.body_size) : NULL;
    return true;
}

void news_clear(News *news)
{
    g_free((char *)news->text);
    g_bytes_unref(news->body);
    news->text = NULL;
    news->body = NULL;
}
