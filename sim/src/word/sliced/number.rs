//! Unsigned numbers, one in each lane. Planes go from the least significant bit up.

use crate::plane::Plane;

/// Zeros, wide enough to hold `largest`.
pub(super) fn counter<P: Plane>(largest: usize) -> Vec<P> {
    vec![P::ZERO; (usize::BITS - largest.leading_zeros()) as usize]
}

#[inline(always)]
fn bit_of<P: Plane>(value: usize, index: usize) -> P {
    P::splat(value.checked_shr(index as u32).is_some_and(|rest| rest & 1 == 1))
}

#[inline(always)]
pub(super) fn set<P: Plane>(chosen: P, number: &mut [P], value: usize) {
    for (index, bit) in number.iter_mut().enumerate() {
        *bit = chosen.select(bit_of(value, index), *bit);
    }
}

#[inline(always)]
pub(super) fn copy<P: Plane>(chosen: P, number: &mut [P], from: &[P]) {
    for (bit, &new) in number.iter_mut().zip(from) {
        *bit = chosen.select(new, *bit);
    }
}

#[inline(always)]
pub(super) fn increment<P: Plane>(chosen: P, number: &mut [P]) {
    let mut carry = chosen;
    for bit in number {
        (*bit, carry) = (*bit ^ carry, *bit & carry);
    }
}

#[inline(always)]
pub(super) fn is<P: Plane>(number: &[P], value: usize) -> P {
    let mut differs = P::ZERO;
    for (index, &bit) in number.iter().enumerate() {
        differs = differs | (bit ^ bit_of(value, index));
    }
    !differs
}

#[inline(always)]
pub(super) fn differ<P: Plane>(left: &[P], right: &[P]) -> P {
    let mut differs = P::ZERO;
    for (&a, &b) in left.iter().zip(right) {
        differs = differs | (a ^ b);
    }
    differs
}

#[inline(always)]
pub(super) fn less<P: Plane>(left: &[P], right: &[P]) -> P {
    let mut less = P::ZERO;
    for (&a, &b) in left.iter().zip(right) {
        less = (a ^ b).select(b, less);
    }
    less
}

#[inline(always)]
pub(super) fn exceeds<P: Plane>(number: &[P], value: usize) -> P {
    let mut exceeds = P::ZERO;
    for (index, &bit) in number.iter().enumerate() {
        exceeds = (bit ^ bit_of(value, index)).select(bit, exceeds);
    }
    exceeds
}
