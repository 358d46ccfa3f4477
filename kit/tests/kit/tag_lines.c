/* Reads keys, pads and sources in hexadecimal, and prints their tags. */
#include <stdio.h>

#include "link.h"

static bool read_bytes(uint8_t *bytes, size_t count)
{
    while (count--)
        if (scanf("%2hhx", bytes++) != 1)
            return false;
    return true;
}

int main(void)
{
    uint8_t key[LINK_KEY_BYTES], pad[LINK_TAG_BYTES], source[LINK_SOURCE_BYTES];
    uint8_t tag[LINK_TAG_BYTES];
    while (read_bytes(key, sizeof key) && read_bytes(pad, sizeof pad)
        && read_bytes(source, sizeof source)) {
        if (!link_tag(key, pad, source, tag) || !link_verify(key, pad, source, tag))
            return 1;
        for (size_t i = 0; i < sizeof tag; i++)
            printf("%02x", tag[i]);
        printf("\n");
    }
    return 0;
}
