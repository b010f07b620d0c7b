//! The standard chips of an Oric and its disk interface, each exact to the cycle and each knowing
//! only its own pins.
//!
//! The [`cpu`] sets the pace: every access to its bus is one cycle. The [`via`], the [`ay`] and the
//! [`fdc`] are not ticked. They are advanced by any number of cycles at once, and say how long they
//! can be left alone.
//!
//! A chip's serde form is its part of a machine's snapshot, so the stored names of its fields are fixed.
#![no_std]

pub mod ay;
pub mod cpu;
pub mod fdc;
pub mod via;
