//! The arguments that choose a graph for the paper's models, shared by `bound` and `export`.

use graphical_tsp::Instance;
use graphical_tsp::paper::Graph;

use crate::failure::Failure;
use crate::input_args::InputArgs;
use crate::print;

#[derive(clap::Args)]
pub struct ModelArgs {
    /// Replace the nodes that are no stops by shortest paths between stops
    #[arg(long)]
    remove_steiner: bool,

    #[command(flatten)]
    pub input: InputArgs,
}

impl ModelArgs {
    pub fn load(&self) -> Result<Instance, Failure> {
        let loaded = self.input.load()?;
        loaded.warnings.iter().for_each(print::warning);
        print::note(format_args!("read as {}", loaded.description));
        if loaded.instance.is_directed() {
            return Err(Failure::bad_input(
                "the paper's models have no meaning for directed input; --undirected takes the cheaper direction \
                 of each pair",
            ));
        }
        Ok(loaded.instance)
    }

    /// `None` when there is no route, after saying why.
    pub fn graph<'a>(&self, instance: &'a Instance) -> Result<Option<Graph<'a>>, Failure> {
        let graph = Graph::as_given(instance)?;
        if let Some([a, b]) = graph.stops_apart() {
            print::error(format_args!("there is no route: no path joins the stops {a:?} and {b:?}"));
            return Ok(None);
        }
        Ok(Some(if self.remove_steiner { graph.without_steiner_nodes() } else { graph }))
    }
}
