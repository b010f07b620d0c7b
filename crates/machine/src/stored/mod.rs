//! The types that snapshots are written from, and the means to convert the running types.

pub(crate) mod v1;
pub(crate) mod v2;

use std::sync::Arc;

use oric_chips::{ay::Ay, via::Via};
use oric_disk::{Disk, DiskHash};
use oric_signal::{Header, Signal, Speed, TapeTime};
use serde_bytes::ByteBuf;

use crate::Cycles;

/// Turns a running type into its stored type, or back. Unlike `From`, it reaches into collections.
pub(crate) trait Convert<T> {
    fn convert(self) -> T;
}

/// Converts a running type to and from its namesake in [`v2`], field by field.
///
/// `stored = running` pairs two fields whose names differ. The fields after `without` are not
/// stored, and come back as their defaults. A field that is in neither list does not compile.
macro_rules! stored_as {
    (struct $type:ident { $($name:ident $(= $field:ident)?),* } $(without { $($rest:ident),* })?) => {
        impl $crate::stored::Convert<$crate::stored::v2::$type> for $type {
            fn convert(self) -> $crate::stored::v2::$type {
                let $type { $($($field:)? $name,)* $($($rest: _,)*)? } = self;
                $crate::stored::v2::$type { $($name: $crate::stored::Convert::convert($name)),* }
            }
        }
        impl $crate::stored::Convert<$type> for $crate::stored::v2::$type {
            fn convert(self) -> $type {
                $(let $name = $crate::stored::Convert::convert(self.$name);)*
                $type { $($($field:)? $name,)* $($($rest: Default::default(),)*)? }
            }
        }
    };
    (enum $type:ident { $($variant:ident),* }) => {
        stored_as!(@enum $type => $crate::stored::v2::$type { $($variant),* });
        stored_as!(@enum $crate::stored::v2::$type => $type { $($variant),* });
    };
    (@enum $from:ty => $to:ty { $($variant:ident),* }) => {
        impl $crate::stored::Convert<$to> for $from {
            fn convert(self) -> $to {
                match self { $(Self::$variant => <$to>::$variant),* }
            }
        }
    };
}
pub(crate) use stored_as;

/// Converts by the two expressions given or, for a list of types, leaves each as it is.
macro_rules! stored_by {
    ($running:ty as $stored:ty: |$it:ident| $store:expr, $restore:expr) => {
        stored_by!(@one $running => $stored: |$it| $store);
        stored_by!(@one $stored => $running: |$it| $restore);
    };
    (@one $from:ty => $to:ty: |$it:ident| $convert:expr) => {
        impl $crate::stored::Convert<$to> for $from {
            fn convert(self) -> $to {
                let $it = self;
                $convert
            }
        }
    };
    (itself: $($type:ty),*) => { $(stored_by!(@one $type => $type: |it| it);)* };
}
pub(crate) use stored_by;

stored_by! {
    itself: bool, u8, u16, u32, u64, usize, String, [u64; 4], (u8, u8), (bool, bool, u8), (Speed, u8),
    [u8; 4], [Option<usize>; 4], (usize, DiskHash), Disk, Ay, Via, Signal, Arc<Signal>, Speed, TapeTime
}
stored_by! { Cycles as u64: |it| it.0, Cycles(it) }
stored_by! { Vec<u8> as ByteBuf: |it| it.into(), it.into_vec() }
stored_by! { Header as [u8; Header::LEN]: |it| it.to_bytes(), Header::from_bytes(it) }

impl<A: Convert<B>, B> Convert<Option<B>> for Option<A> {
    fn convert(self) -> Option<B> {
        self.map(A::convert)
    }
}

impl<A: Convert<B>, B> Convert<Vec<B>> for Vec<A> {
    fn convert(self) -> Vec<B> {
        self.into_iter().map(A::convert).collect()
    }
}
