//! The public types can cross threads, and be compared or boxed, as programs expect. This is checked by compiling.

use graphical_tsp::input::{self, InputError, Layout, Loaded, Options};
use graphical_tsp::output::WriteError;
use graphical_tsp::paper::Bound;
use graphical_tsp::separators::{Call, Cut, EdgeValue, Point, Weight};
use graphical_tsp::workbench::trace::Recorder;
use graphical_tsp::{Edge, Error, Instance, Metric, Outcome, Problem, Progress, RouteFault, Settings};

const _: () = {
    const fn is_shareable<T: Clone + Send + Sync>() {}
    const fn is_plain<T: Copy + PartialEq + std::fmt::Debug>() {}
    const fn is_error<T: std::error::Error + Send + Sync + 'static>() {}
    is_shareable::<(Instance, Settings, Outcome, Loaded, Options, Layout, Cut, Point, Call, Recorder)>();
    is_plain::<(Edge, Problem, Progress, Bound, Metric, input::Format, EdgeValue, Weight)>();
    is_error::<Error>();
    is_error::<InputError>();
    is_error::<RouteFault>();
    is_error::<WriteError>();
};
