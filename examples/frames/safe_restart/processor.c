/* The processor beside a simulated core. Its bus and its storage are in the simulation, at the other
 * end of standard input and output. On a board, these four functions are all that you write. */
#include <setjmp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "link_driver.h"

/* Both ways, as in processor.rs. */
typedef struct {
    uint64_t verb, a, b;
    uint8_t bytes[32];
} message;

static jmp_buf restart;

/* Any answer can be a restart. */
static message ask(char verb, uint64_t a, uint64_t b, const void *bytes, size_t count)
{
    message it = {(uint64_t)verb, a, b, {0}};
    memcpy(it.bytes, bytes, count);
    if (fwrite(&it, sizeof it, 1, stdout) != 1 || fflush(stdout) || fread(&it, sizeof it, 1, stdin) != 1)
        exit(0);
    if (it.verb == '!')
        longjmp(restart, 1);
    return it;
}

static uint32_t read_bus(void *context, uint32_t address)
{
    return (uint32_t)ask('r', address, 0, "", 0).a;
}

static void write_bus(void *context, uint32_t address, uint32_t value)
{
    ask('w', address, value, "", 0);
}

static bool load(void *context, uint8_t record[LINK_RECORD_BYTES])
{
    message answer = ask('l', 0, 0, "", 0);
    memcpy(record, answer.bytes, LINK_RECORD_BYTES);
    return answer.a;
}

static bool store(void *context, const uint8_t record[LINK_RECORD_BYTES])
{
    return ask('s', 0, 0, record, LINK_RECORD_BYTES).a;
}

#define NAMED(status) [LINK_DRIVER_##status] = #status
static const char *const NAMES[] = {NAMED(OK), NAMED(STORAGE_FAILED), NAMED(STORAGE_BLANK),
    NAMED(STORAGE_DAMAGED), NAMED(OTHER_KEY), NAMED(KEY_NOT_NEW), NAMED(KEY_REFUSED),
    NAMED(TIMED_OUT), NAMED(NOT_STARTED), NAMED(OUT_OF_NUMBERS), NAMED(NO_STEP)};

/* Makes the calls that the simulation asks for, and reports how each ended. */
static void run(uint64_t step)
{
    link_driver driver = {.platform = {read_bus, write_bus, load, store, NULL, step}};
    link_driver_status status = LINK_DRIVER_NOT_STARTED;
    for (;;) {
        message call = ask('i', driver.first_number, 0, NAMES[status], strlen(NAMES[status]));
        link_key key = {call.a, call.bytes};
        switch (call.verb) {
        case 'n': status = link_driver_new_key(&driver, key); break;
        case 's': status = link_driver_start(&driver, key); break;
        case 'm': status = link_driver_move_up(&driver, key, call.b); break;
        default: status = link_driver_service(&driver);
        }
    }
}

int main(int count, char **arguments)
{
    setjmp(restart);
    run(strtoull(arguments[1], NULL, 10));
}
