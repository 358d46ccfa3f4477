//! Named bundles of signals that travel together.

use ast::{VerilogLink, VerilogLinkDetails};
use rust_hdl_core::direction::Direction;

use super::*;

/// Which way a bundle flows at one of its ends: [`In`] or [`Out`].
pub trait Way: Direction {
    /// The way of the signals that answer.
    type Back: Direction;
}

impl Way for In {
    type Back = Out;
}

impl Way for Out {
    type Back = In;
}

/// The wires of a join. Those that run `back` go from `to` to `from`.
#[doc(hidden)]
pub fn links(from: &str, to: &str, forward: &[&str], back: &[&str]) -> Vec<VerilogLink> {
    let ends = |field: &&str| VerilogLinkDetails {
        my_name: (*field).into(),
        owner_name: from.into(),
        other_name: to.into(),
    };
    let forward = forward.iter().map(ends).map(VerilogLink::Forward);
    forward.chain(back.iter().map(ends).map(VerilogLink::Backward)).collect()
}

/// Declares signals that travel together. A block that gives them has a `Name<Out>`, one that
/// takes them has a `Name<In>`, and `Name::join(&mut from, &mut to)` wires them all. Signals
/// listed under `back` run the other way. By default each `bool` is present, and each `Word`
/// must be given its width.
///
/// ```
/// use rmauth_circuit::rtl::*;
///
/// bundle! {
///     /// A question and its answer.
///     struct Lookup { address: Word } back { found: bool }
/// }
///
/// let port = Lookup::<Out> { address: Signal::word(4), ..Lookup::default() };
/// assert_eq!(port.found.width(), 1);
/// ```
#[macro_export]
macro_rules! bundle {
    (
        $(#[$about:meta])*
        $visibility:vis struct $name:ident {
            $($(#[doc = $comment:literal])* $field:ident: $type:ty),+ $(,)?
        }
        $(back { $($(#[doc = $back_comment:literal])* $back:ident: $back_type:ty),+ $(,)? })?
    ) => {
        $(#[$about])*
        $visibility struct $name<D: Way> {
            $($(#[doc = $comment])* $visibility $field: Signal<D, $type>,)+
            $($($(#[doc = $back_comment])* $visibility $back: Signal<D::Back, $back_type>,)+)?
        }

        #[allow(dead_code, reason = "not every bundle is joined, or optional")]
        impl $name<Out> {
            $visibility fn join<A: Way, B: Way>(from: &mut $name<A>, to: &mut $name<B>) {
                $(to.$field.next = from.$field.val();)+
                $($(from.$back.next = to.$back.val();)+)?
            }

            $visibility fn join_hdl(_: &str, from: &str, to: &str) -> Vec<ast::VerilogLink> {
                links(from, to, &[$(stringify!($field)),+], &[$($(stringify!($back)),+)?])
            }
        }

        $crate::bundle!(@signals $visibility $name: $($field [$($comment)*])+ $($($back [$($back_comment)*])+)?);
    };
    (@signals $visibility:vis $name:ident: $($field:ident [$($comment:literal)*])+) => {
        #[allow(dead_code, reason = "not every bundle is joined, or optional")]
        impl<D: Way> $name<D> {
            /// Removes every signal from the design unless `present`.
            $visibility fn only_if(self, present: bool) -> Self {
                Self { $($field: self.$field.only_if(present)),+ }
            }
        }

        impl<D: Way> Default for $name<D> {
            fn default() -> Self {
                Self { $($field: Signal::default()),+ }
            }
        }

        impl<D: Way> Logic for $name<D> {
            fn update(&mut self) {}
        }

        impl<D: Way> logic::LogicJoin for $name<D> {
            fn join_connect(&mut self) {
                $(self.$field.connect();)+
            }
        }

        impl<D: Way> Block for $name<D> {
            fn connect_all(&mut self) {}

            fn update_all(&mut self) {
                $(self.$field.update_all();)+
            }

            fn has_changed(&self) -> bool {
                $(self.$field.has_changed())||+
            }

            fn accept(&self, name: &str, probe: &mut dyn probe::Probe) {
                $(
                    let path = format!("{name}${}", stringify!($field));
                    self.$field.accept(&path, probe);
                    About::note(&path, &[$($comment),*]).accept("about", probe);
                )+
            }
        }

        $crate::ports!(<D: Way> for $name<D>: $($field),+);
    };
}

#[cfg(test)]
mod tests {
    use super::*;

    bundle! {
        struct Request {
            /// Goes forward.
            valid: bool,
        } back { ready: bool }
    }

    /// Passes a request on.
    #[derive(Default, LogicBlock, Documented, DocumentedFields)]
    struct Repeater {
        about: About,
        /// Comes in.
        from: Request<In>,
        to: Request<Out>,
    }

    impl Logic for Repeater {
        #[hdl_gen]
        fn update(&mut self) {
            Request::join(&mut self.from, &mut self.to);
        }
    }

    fn verilog(has_from: bool, has_to: bool) -> crate::Result<String> {
        let (from, to) = (Request::default().only_if(has_from), Request::default().only_if(has_to));
        let repeater = Repeater { about: About::of::<Repeater>("repeater"), from, to };
        Ok(elaborate(&repeater)?.verilog("repeater", "repeater", ""))
    }

    #[test]
    fn a_join_runs_both_ways_and_the_comments_reach_the_verilog() {
        let verilog = verilog(true, true).unwrap();
        for text in [
            "assign to_valid = from_valid;",
            "assign from_ready = to_ready;",
            "// Passes a request on.\nmodule repeater",
            "// Comes in.\n  // Goes forward.\n  input  wire from_valid",
        ] {
            assert!(verilog.contains(text), "{verilog}");
        }
    }

    #[test]
    fn joining_what_is_absent_to_what_is_present_is_an_error() {
        assert!(verilog(false, true).unwrap_err().to_string().contains("`from$valid`"));
        assert!(verilog(true, false).unwrap_err().to_string().contains("`to$ready`"));
        assert!(verilog(false, false).is_ok());
    }
}
