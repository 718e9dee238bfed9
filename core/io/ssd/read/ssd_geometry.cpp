#include "core/io/ssd/read/ssd_geometry.h"

#include "core/io/exchange/foreign_geometry.h"
#include "core/io/exchange/foreign_text.h"
#include "core/model/number_text.h"

namespace diceflow {
namespace {

const XmlNode* geometryOf(const XmlNode& node) {
    const XmlNode* cell = node.child("mxCell");
    return cell == nullptr ? nullptr : cell->child("mxGeometry");
}

} // namespace

SsdGeometry::SsdGeometry(const SsdFile& file, const XmlNode& node)
    : m_node(node), m_geometry(geometryOf(node)) {
    constexpr int deepestFolder = 32;
    const XmlNode* folder = file.attached(node, "parent");
    for (int depth = 0;
         depth < deepestFolder && folder != nullptr && geometryOf(*folder) != nullptr; ++depth) {
        m_origin = pointOf(*geometryOf(*folder));
        folder = file.attached(*folder, "parent");
    }
}

Point SsdGeometry::pointOf(const XmlNode& node) const {
    return canvasPoint(m_origin.x + node.number("x").value_or(0),
                       m_origin.y + node.number("y").value_or(0));
}

Box SsdGeometry::box() const {
    const auto from = end("sourcePoint");
    const auto to = end("targetPoint");
    if (from && to) {
        return boxBetween(*from, *to);
    }
    // A folder that is folded up keeps its full size aside.
    const XmlNode* full =
        m_node.child("mxCell")->flag("collapsed") ? m_geometry->child("mxRectangle") : nullptr;
    const XmlNode& size = full == nullptr ? *m_geometry : *full;
    const Point corner = pointOf(*m_geometry);
    return boxBetween(corner, canvasPoint(corner.x + size.number("width").value_or(0),
                                          corner.y + size.number("height").value_or(0)));
}

Point SsdGeometry::centre() const {
    const Box bounds = box();
    return canvasPoint(bounds.topLeft.x + bounds.width / 2, bounds.topLeft.y + bounds.height / 2);
}

std::optional<Point> SsdGeometry::end(std::string_view which) const {
    for (const XmlNode& point : m_geometry->children) {
        if (point.attribute("as") == which) {
            return pointOf(point);
        }
    }
    return std::nullopt;
}

std::vector<Point> SsdGeometry::bends() const {
    std::vector<Point> points;
    const std::string text = m_node.attribute("MiddlePoints");
    const auto numbers = splitAt(text, ", ");
    for (std::size_t i = 0; i + 1 < numbers.size(); i += 2) {
        points.push_back(canvasPoint(parseNumber(numbers[i]).value_or(0),
                                     parseNumber(numbers[i + 1]).value_or(0)));
    }
    if (const XmlNode* array = m_geometry->child("Array")) {
        for (const XmlNode& point : array->children) {
            points.push_back(pointOf(point));
        }
    }
    return points;
}

} // namespace diceflow
