//! The host side of rmauth's UART bridge, and a board emulator.
