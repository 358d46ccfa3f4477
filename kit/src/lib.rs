//! The files an integrator needs beside an rmauth core.
