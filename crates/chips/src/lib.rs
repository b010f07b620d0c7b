//! The chips.
#![no_std]
