#include "ui/canvas/layout/layout.h"

#include "core/lang/model_equations.h"
#include "ui/canvas/geometry/metrics.h"
#include "ui/canvas/geometry/pipe.h"
#include "ui/canvas/geometry/symbols.h"
#include "ui/canvas/layout/chain_drawing.h"
#include "ui/canvas/layout/spot_finder.h"
#include "ui/commands/arrange_edits.h"

#include <cmath>
#include <deque>

namespace diceflow::ui {
namespace {

constexpr std::size_t neighboursHeeded = 6;

/// The room of everything on the diagram.
SpotFinder finderFor(const Model& model) {
    SpotFinder finder(model);
    const Symbols symbols(model);
    for (const Ghost& ghost : model.diagram.ghosts) {
        if (const Element* element = symbols.element(ghost.id)) {
            finder.takeSymbol(*element, toQt(ghost.centre), ghost.label);
        }
    }
    const auto takePanels = [&finder](const auto& panels) {
        for (const auto& panel : panels) {
            // A huge one is a backdrop, and the search for a way off it would not end.
            if (!isHuge(toQt(panel.box))) {
                finder.taken().take(toQt(panel.box));
            }
        }
    };
    takePanels(model.diagram.notes);
    takePanels(model.diagram.displays);
    for (const NumberBox& box : model.diagram.numberBoxes) {
        finder.taken().take(centredRect(toQt(box.centre), numberBoxSize));
    }
    return finder;
}

/// Stacks the chains under what is there already, in as many columns as suit a screen.
void placeChains(Model& model) {
    const std::vector<Chain> chains = unplacedChains(model);
    double cells = 0;
    double inChains = 0;
    for (const Chain& chain : chains) {
        cells += (chain.columns + 1.0) * chain.rows;
        inChains += static_cast<double>(chain.stocks.size() + chain.flows.size());
    }
    const double others =
        static_cast<double>(std::ssize(model.elements) - std::ssize(model.diagram.places)) -
        inChains;
    const double headroom =
        40 + 80 * std::clamp(std::ceil(others / std::max(cells, 1.) / 1.5), 0., 4.);

    std::vector<ChainDrawing> drawings;
    double area = 0;
    for (const Chain& chain : chains) {
        const QRectF bounds = drawings.emplace_back(drawChain(chain, headroom)).bounds;
        area += bounds.width() * bounds.height();
    }
    const double tallest = std::max(640., std::sqrt(area / 1.5));
    const QPointF origin = snappedToGrid(finderFor(model).taken().bounds().bottomLeft());
    QPointF corner = origin;
    double right = origin.x();
    for (ChainDrawing& drawing : drawings) {
        if (corner.y() > origin.y() &&
            corner.y() + drawing.bounds.height() > origin.y() + tallest) {
            corner = {right, origin.y()};
        }
        const QPointF shift = corner - drawing.bounds.topLeft();
        for (auto& [id, place] : drawing.places) {
            place.centre = toPoint(toQt(place.centre) + shift);
            place.pipe = toPoints(toPipe(place.pipe).translated(shift));
        }
        model.diagram.places.merge(drawing.places);
        corner.ry() += drawing.bounds.height();
        right = std::max(right, corner.x() + drawing.bounds.width());
    }
}

/// Routes the flows of stocks that had a place already, each around what is in its way.
void placeRemainingFlows(Model& model) {
    const Symbols symbols(model);
    SpotFinder finder = finderFor(model);
    for (const Element& element : model.elements) {
        if (element.kind() != ElementKind::Flow || model.diagram.places.contains(element.id)) {
            continue;
        }
        const FlowShape plain = symbols.shapeOf(element);
        const PipeEnds ends = symbols.endsOf(element);
        const qsizetype segment = nearestSpot(plain.pipe, plain.valve).segment;
        Place place;
        for (int lane = 0; lane < 12; ++lane) {
            const QPointF through = plain.valve + QPointF(70, 70) * lane;
            const QPolygonF pipe =
                routedPipe(withSegmentAt(plain.pipe, segment, through, ends), ends);
            setPipe(place, pipe, middleOfLongestSegment(pipe));
            const QRectF valve = symbolRect(ElementKind::Flow, toQt(place.centre));
            if (finder.taken().isFree(valve |
                                      labelRect(valve, place.label, labelRoom(element.name)))) {
                break;
            }
        }
        finder.takeSymbol(element, toQt(place.centre), place.label);
        model.diagram.places[element.id] = std::move(place);
    }
}

/// Places auxiliaries, constants and tables outwards from the elements that have a place.
class SatellitePlacer {
public:
    explicit SatellitePlacer(Model& model)
        : m_model(model), m_symbols(model), m_finder(finderFor(model)) {
        const ModelNames names(model);
        for (const Element& element : model.elements) {
            for (const Id input : names.usedBy(element)) {
                m_inputs[element.id].push_back(input);
                m_users[input].push_back(element.id);
            }
        }
    }

    void placeAll() {
        for (const Element& element : m_model.elements) {
            if (m_symbols.centre(element.id)) {
                m_feedersOf.push_back(element.id);
            }
        }
        spread();
        // What is linked to nothing placed goes underneath, starting from its results.
        const QRectF drawn = m_finder.taken().bounds();
        m_spare = QPointF(drawn.center().x(), drawn.bottom() + 70);
        for (const bool resultsOnly : {true, false}) {
            for (const Element& element : m_model.elements) {
                if (!resultsOnly || m_users[element.id].empty()) {
                    place(element.id);
                    spread();
                }
            }
        }
    }

private:
    /// Feeders come before readers, so that they get the room nearest to what they feed.
    void spread() {
        while (!m_feedersOf.empty() || !m_readersOf.empty()) {
            const bool feeders = !m_feedersOf.empty();
            std::deque<Id>& queue = feeders ? m_feedersOf : m_readersOf;
            const Id next = queue.front();
            queue.pop_front();
            for (const Id neighbour : (feeders ? m_inputs : m_users)[next]) {
                place(neighbour);
            }
            if (feeders) {
                m_readersOf.push_back(next);
            }
        }
    }

    void place(Id id) {
        if (m_model.diagram.places.contains(id)) {
            return;
        }
        std::vector<QPointF> neighbours;
        const auto gather = [&](const std::vector<Id>& ids) {
            for (const Id other : ids) {
                const auto centre = m_symbols.centre(other);
                if (centre && neighbours.size() < neighboursHeeded) {
                    neighbours.push_back(*centre);
                }
            }
        };
        gather(m_users[id]);
        const bool feeds = !neighbours.empty();
        if (!feeds) {
            gather(m_inputs[id]);
        }
        QPointF wanted = neighbours.empty() ? m_spare : QPointF(0, feeds ? -80 : 90);
        for (const QPointF neighbour : neighbours) {
            wanted += neighbour / static_cast<double>(neighbours.size());
        }
        if (feeds) {
            gather(m_inputs[id]);
        }
        m_model.diagram.places[id] = m_finder.takeSpot(*m_symbols.element(id), wanted, neighbours);
        m_feedersOf.push_back(id);
    }

    Model& m_model;
    Symbols m_symbols;
    SpotFinder m_finder;
    std::unordered_map<Id, std::vector<Id>> m_inputs;
    std::unordered_map<Id, std::vector<Id>> m_users;
    std::deque<Id> m_feedersOf;
    std::deque<Id> m_readersOf;
    QPointF m_spare;
};

/// Puts ghosts by what they feed, and number boxes by what they show.
void placeFollowers(Model& model, SpotFinder& finder) {
    const Symbols symbols(model);
    for (Ghost& ghost : model.diagram.ghosts) {
        const auto link = std::ranges::find(model.diagram.links, ghost.id, &Link::from);
        const auto near =
            symbols.centre(link == model.diagram.links.end() ? ghost.element : link->to);
        if (const Element* element = symbols.element(ghost.id); element != nullptr && near) {
            const Place place = finder.takeSpot(*element, *near - QPointF(0, 80), {*near});
            ghost.centre = place.centre;
            ghost.label = place.label;
        }
    }
    const Element boxSized = blankElement(ElementKind::Table);
    for (NumberBox& box : model.diagram.numberBoxes) {
        box.centre =
            finder.takeSpot(boxSized, symbols.centre(box.element).value_or(QPointF()), {}).centre;
    }
}

/// Notes, shapes and plots keep their arrangement, to the right of the model if it is in their way.
void moveAnnotationsAside(Model& model, const QRectF& drawn) {
    std::vector<Id> ids;
    QRectF bounds;
    const auto collect = [&](const auto& items) {
        for (const auto& item : items) {
            ids.push_back(item.id);
            bounds |= itemOutline(model, item.id).value_or(QRectF());
        }
    };
    collect(model.diagram.notes);
    collect(model.diagram.shapes);
    collect(model.diagram.displays);
    if (bounds.intersects(drawn)) {
        moveItems(model, ids, snappedToGrid(drawn.topRight() + QPointF(40, 0) - bounds.topLeft()));
    }
}

} // namespace

void layOut(Model& model) {
    if (std::ranges::all_of(model.elements, [&model](const Element& element) {
            return model.diagram.places.contains(element.id);
        })) {
        return;
    }
    placeChains(model);
    placeRemainingFlows(model);
    SatellitePlacer(model).placeAll();
}

void layOutAll(Model& model) {
    Model bare{.dimensions = model.dimensions, .elements = model.elements, .macros = model.macros};
    layOut(bare);
    for (auto& [id, place] : bare.diagram.places) {
        place.colour = model.diagram.places[id].colour;
    }
    model.diagram.places = bare.diagram.places;
    for (Link& link : model.diagram.links) {
        link.bend = 0;
    }
    SpotFinder finder(bare);
    placeFollowers(model, finder);
    moveAnnotationsAside(model, finder.taken().bounds());
}

} // namespace diceflow::ui
