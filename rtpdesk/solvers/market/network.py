"""A lossless DC network: its islands, and the flow on each line for a MW put in at each bus."""

from dataclasses import dataclass

import numpy as np

from rtpdesk.arrays import Floats, Ints


@dataclass(frozen=True, eq=False)
class Network:
    island: Ints
    """By bus."""
    ends: Ints
    reactance: Floats
    limit_mw: Floats
    shift: Floats
    """By line and bus."""


def build_network(buses: int, ends: Ints, reactance: Floats, limit_mw: Floats) -> Network:
    """Raises LinAlgError if negative reactances cancel the rest."""
    island, shift = np.zeros(buses, dtype=int), np.zeros((len(ends), buses))
    if buses == 1:
        return Network(island, ends, reactance, limit_mw, shift)
    import networkx as nx

    graph: nx.MultiGraph[int] = nx.MultiGraph()
    graph.add_nodes_from(range(buses))
    graph.add_edges_from(map(tuple, ends.tolist()))
    incidence = 1.0 * (ends[:, :1] == np.arange(buses)) - (ends[:, 1:] == np.arange(buses))
    for number, members in enumerate(map(sorted, nx.connected_components(graph))):
        island[members] = number
        edges = incidence[:, members[1:]]  # The first bus holds the angle at zero.
        shift[:, members[1:]] = np.linalg.solve(edges.T @ (edges / reactance[:, None]), edges.T / reactance).T
    return Network(island, ends, reactance, limit_mw, np.where(abs(shift) > 1e-11, shift, 0))


def layout(network: Network) -> Floats:
    """Where to draw each bus."""
    import networkx as nx

    graph: nx.Graph[int] = nx.Graph()
    graph.add_nodes_from(range(len(network.island)))
    graph.add_edges_from(map(tuple, network.ends.tolist()))
    places = (
        nx.kamada_kawai_layout(graph)
        if nx.is_connected(graph) and len(graph) < 300
        else nx.spring_layout(graph, seed=0)
    )
    return np.array([places[bus] for bus in graph])
