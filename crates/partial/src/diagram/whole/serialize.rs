//! A diagram as data. Handles within it are written as their indices.

use serde::ser::{Serialize, SerializeStruct, Serializer};

use super::{Diagram, Edge, Region, Vertex};

/// Writes an iterator without collecting it.
struct List<I>(I);

impl<I: Iterator<Item: Serialize> + Clone> Serialize for List<I> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0.clone())
    }
}

macro_rules! fields {
    ($(#[$doc:meta])* $type:ty as $name:literal, |$this:ident| { $($field:ident: $value:expr),* $(,)? }) => {
        $(#[$doc])*
        impl Serialize for $type {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                let $this = self;
                let mut fields = serializer.serialize_struct($name, [$(stringify!($field)),*].len())?;
                $(fields.serialize_field(stringify!($field), &$value)?;)*
                fields.end()
            }
        }
    };
}

fields! {
    /// Written as `counts`, `regions`, `vertices`, `edges`, `local_minima` and `stats`.
    Diagram as "Diagram", |diagram| {
        counts: diagram.counts(),
        regions: List(diagram.regions()),
        vertices: List(diagram.vertices()),
        edges: List(diagram.edges()),
        local_minima: List(diagram.local_minima().map(Region::index)),
        stats: diagram.stats(),
    }
}

fields! {
    /// Written as `matching` (its pairs), `apex`, `cost`, `local_minimum`, `bounded`, `boundary`
    /// (its edges), `vertices` and `neighbours`.
    Region<'_> as "Region", |region| {
        matching: region.matching().pairs(),
        apex: region.apex(),
        cost: region.cost(),
        local_minimum: region.is_local_minimum(),
        bounded: region.is_bounded(),
        boundary: List(region.edges().map(Edge::index)),
        vertices: region.vertices().map(Vertex::index).collect::<Vec<_>>(),
        neighbours: List(region.neighbours().map(Region::index)),
    }
}

fields! {
    /// Written as `regions`, `vertices` and `shape`.
    Edge<'_> as "Edge", |edge| {
        regions: edge.regions().map(Region::index),
        vertices: edge.vertices().map(|end| end.map(Vertex::index)),
        shape: edge.shape(),
    }
}

fields! {
    /// Written as `position` and `edges`.
    Vertex<'_> as "Vertex", |vertex| {
        position: vertex.position(),
        edges: vertex.edges().map(Edge::index).collect::<Vec<_>>(),
    }
}
