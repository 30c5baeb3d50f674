// The terminal's modes, and the signals that must put them right.
#include <signal.h>
#include <sys/ioctl.h>
#include <termios.h>
#include <unistd.h>

#include "dbg/k77dbg/front.h"

#define ENTER_TUI "\033[?1049h\033[H\033[2J"
#define LEAVE_TUI "\033[r\033[?1049l"

static volatile sig_atomic_t interrupted, upset, is_raw, in_tui;
static struct termios cooked;

TerminalSize terminal_size(void) {
    struct winsize size;
    const bool known = ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col && size.ws_row;
    return known ? (TerminalSize){size.ws_col, size.ws_row} : (TerminalSize){80, 24};
}

static void send(const char *codes, size_t length) {
    const ssize_t written = write(STDOUT_FILENO, codes, length);
    (void)written;
}

static void give_back(void) {
    if (is_raw) {
        tcsetattr(STDIN_FILENO, TCSANOW, &cooked);
    }
    if (in_tui) {
        send(LEAVE_TUI, sizeof LEAVE_TUI - 1);
    }
}

static void make_raw(void) {
    struct termios raw = cooked;
    raw.c_lflag &= ~(tcflag_t)(ICANON | ECHO | ISIG | IEXTEN);
    raw.c_iflag &= ~(tcflag_t)(ICRNL | IXON);
    raw.c_cc[VMIN] = 1;
    raw.c_cc[VTIME] = 0;
    tcsetattr(STDIN_FILENO, TCSANOW, &raw);
}

static void on_interrupt(int number) {
    (void)number;
    interrupted = 1;
}

static void on_resize(int number) {
    (void)number;
    upset = 1;
}

static void on_suspend(int number) {
    (void)number;
    give_back();
    raise(SIGSTOP);
    if (is_raw) {
        make_raw();
    }
    if (in_tui) {
        send(ENTER_TUI, sizeof ENTER_TUI - 1);
    }
    upset = 1;
}

static void on_death(int number) {
    give_back();
    signal(number, SIG_DFL);
    raise(number);
}

// Without SA_RESTART, so that a wait for a key ends.
static void catch_signal(int number, void (*handler)(int)) {
    struct sigaction action = {.sa_handler = handler};
    struct sigaction before;
    sigemptyset(&action.sa_mask);
    if (sigaction(number, NULL, &before) == 0 &&
        (before.sa_handler == SIG_DFL || number == SIGINT)) {
        sigaction(number, &action, NULL);
    }
}

void terminal_catch_signals(bool on_terminal) {
    static const int fatal[] = {SIGTERM, SIGHUP, SIGQUIT, SIGSEGV, SIGBUS, SIGABRT};
    catch_signal(SIGINT, on_interrupt);
    for (size_t i = 0; on_terminal && i < COUNT_OF(fatal); i++) {
        catch_signal(fatal[i], on_death);
    }
    if (on_terminal) {
        catch_signal(SIGWINCH, on_resize);
        catch_signal(SIGTSTP, on_suspend);
    }
}

static bool take(volatile sig_atomic_t *flag) {
    const bool was_set = *flag;
    if (was_set) {
        *flag = 0;
    }
    return was_set;
}

bool terminal_take_interrupt(void) {
    return take(&interrupted);
}

bool terminal_take_upset(void) {
    return take(&upset);
}

void terminal_set_raw(bool raw) {
    if (raw && !is_raw && tcgetattr(STDIN_FILENO, &cooked) == 0) {
        is_raw = 1;
        make_raw();
    } else if (!raw && is_raw) {
        tcsetattr(STDIN_FILENO, TCSANOW, &cooked);
        is_raw = 0;
    }
}

void terminal_set_tui(bool on) {
    if (on != in_tui) {
        fputs(on ? ENTER_TUI : LEAVE_TUI, stdout);
        fflush(stdout);
        in_tui = on;
    }
}
