// The least that a frame tagger's bench can do: one key, then random frames with gaps and
// back-pressure, and a pad store that answers at once.
// Usage: driver CYCLES
#include <cstdint>
#include <cstdlib>

#include "Vrmauth_core.h"

static uint64_t draw(int bits) {
    static uint64_t state = 1;
    state = state * 6364136223846793005ULL + 1442695040888963407ULL;
    return state >> (64 - bits);
}

int main(int, char** argv) {
    const uint64_t cycles = std::strtoull(argv[1], nullptr, 10);
    Vrmauth_core core;
    uint64_t key_bytes = 0, answers = 0, beats = 0;
    bool waiting = false;
    for (uint64_t cycle = 0; cycle < cycles; cycle++) {
        core.rst = cycle == 0;
        core.s_axis_key_tvalid = cycle > 0 && key_bytes < KEY_BYTES;
        core.s_axis_key_tdata = key_bytes < 8 ? 0 : key_bytes * key_bytes;
        core.s_axis_key_tlast = key_bytes == KEY_BYTES - 1;
        if (!waiting) {
            core.s_axis_frame_tvalid = draw(2) != 0;
            core.s_axis_frame_tdata = draw(WIDTH);
            core.s_axis_frame_tlast = draw(5) == 0;
            core.s_axis_frame_tuser = 0;
#if WIDTH > 8
            core.s_axis_frame_tkeep = (1 << WIDTH / 8) - 1;
#endif
        }
        core.m_axis_frame_tready = draw(2) != 0;
#if PADS
        core.m_axis_number_tready = 1;
        core.s_axis_pad_tvalid = answers > 0;
        core.s_axis_pad_tdata = 0x0123456789abcdef;
        core.s_axis_pad_tuser = 0;
#endif
        core.clk = 0;
        core.eval();
        key_bytes += core.s_axis_key_tvalid && core.s_axis_key_tready;
        beats += core.m_axis_frame_tvalid && core.m_axis_frame_tready;
        waiting = core.s_axis_frame_tvalid && !core.s_axis_frame_tready;
#if PADS
        answers += core.m_axis_number_tvalid && cycle > 0;
        answers -= core.s_axis_pad_tvalid && core.s_axis_pad_tready;
#endif
        core.clk = 1;
        core.eval();
    }
    return beats < cycles / 8;
}
