//! Simulates rmauth's cores and scores waveforms against the golden model.
