//! Reed-Muller authentication codes in software: tags, keys and exact forgery probabilities.
