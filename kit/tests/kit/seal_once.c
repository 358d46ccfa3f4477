/* Seals a payload of the given length. Valgrind takes the key and the pad for uninitialised, so that
 * it reports each branch and each address that depends on them. */
#include <stdlib.h>
#include <valgrind/memcheck.h>

#include "link.h"

#ifdef PADS
static bool look_up(void *context, uint64_t number, uint8_t pad[LINK_TAG_BYTES])
{
    VALGRIND_MAKE_MEM_UNDEFINED(pad, LINK_TAG_BYTES);
    return true;
}
#define link_init(state, key) link_init(state, key, look_up, NULL)
#endif

int main(int count, char **arguments)
{
    static uint8_t key[LINK_KEY_BYTES], frame[LINK_MAX_FRAME_BYTES] = "in the clear";
    static link_state sender;
    VALGRIND_MAKE_MEM_UNDEFINED(key + LINK_NUMBER_BYTES, LINK_KEY_BYTES - LINK_NUMBER_BYTES);
    link_init(&sender, key);
    return link_seal(&sender, frame, (size_t)atoi(arguments[1]), frame, sizeof frame) == 0;
}
