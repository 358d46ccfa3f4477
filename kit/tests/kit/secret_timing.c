/* Seals frames under a key and pads that valgrind takes for uninitialised, so that it reports each
 * branch and each address that depends on them. */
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

int main(void)
{
    static uint8_t key[LINK_KEY_BYTES], frame[LINK_MAX_FRAME_BYTES];
    static link_state sender;
    VALGRIND_MAKE_MEM_UNDEFINED(key + LINK_NUMBER_BYTES, LINK_KEY_BYTES - LINK_NUMBER_BYTES);
    link_init(&sender, key);
    for (size_t length = 1; length <= LINK_MAX_PAYLOAD_BYTES; length += 33) {
        static const uint8_t payload[LINK_MAX_PAYLOAD_BYTES] = "in the clear";
        if (link_seal(&sender, payload, length, frame, sizeof frame) == 0)
            return 1;
    }
    return 0;
}
