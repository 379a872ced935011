//! The files of generated instances.

use std::io::{self, Write};

use super::Generated;
use crate::{Edge, Network};

impl Generated {
    /// Writes a graph as SteinLib STP, with its stops and coordinates, and points as TSPLIB.
    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        match self.instance.network() {
            Network::Sparse(edges) => self.write_steinlib(edges, out)?,
            _ => self.write_tsplib(out)?,
        }
        writeln!(out, "EOF")
    }

    fn write_steinlib(&self, edges: &[Edge], out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "33D32945 STP File, STP Format Version 1.0\n")?;
        writeln!(out, "SECTION Comment\nRemark \"{}\"\nEND\n", self.description)?;
        writeln!(out, "SECTION Graph\nNodes {}\nEdges {}", self.instance.node_count(), edges.len())?;
        for edge in edges {
            writeln!(out, "E {} {} {}", edge.u + 1, edge.v + 1, edge.cost)?;
        }
        writeln!(out, "END\n\nSECTION Terminals\nTerminals {}", self.instance.stops().len())?;
        for stop in self.instance.stops() {
            writeln!(out, "T {}", stop + 1)?;
        }
        writeln!(out, "END\n\nSECTION Coordinates")?;
        self.write_positions("DD ", out)?;
        writeln!(out, "END\n")
    }

    fn write_tsplib(&self, out: &mut dyn Write) -> io::Result<()> {
        let count = self.instance.node_count();
        writeln!(out, "NAME: points{count}\nCOMMENT: {}\nTYPE: TSP", self.description)?;
        writeln!(out, "DIMENSION: {count}\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION")?;
        self.write_positions("", out)
    }

    fn write_positions(&self, prefix: &str, out: &mut dyn Write) -> io::Result<()> {
        (1..).zip(&self.positions).try_for_each(|(node, [x, y])| writeln!(out, "{prefix}{node} {x} {y}"))
    }
}
