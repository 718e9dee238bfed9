#include "core/lang/operators.h"
#include "core/lang/parse/diagnosis.h"
#include "core/lang/parse/expressions.h"
#include "core/lang/parser.h"
#include "core/model/limits.h"
#include "core/model/names.h"

namespace diceflow::parse {
namespace {

class StatementReader {
public:
    explicit StatementReader(std::string_view text) : m_reader(text) {}

    Node equation() {
        Node all = block();
        if (!m_reader.atEnd()) {
            throw SyntaxError{"This " + inQuotes(m_reader.written(m_reader.peek())) +
                                  " belongs to no open block.",
                              m_reader.peek().span};
        }
        return all;
    }

private:
    [[nodiscard]] bool atBlockEnd() const {
        return m_reader.atEnd() || m_reader.at("end") || m_reader.at("else");
    }
    [[nodiscard]] bool atLineEnd() const { return m_reader.peek().kind == TokenKind::LineBreak; }

    Node block() {
        const std::uint32_t start = m_reader.peek().span.begin;
        Node node(SyntaxKind::Block, {start, start});
        while (!atBlockEnd()) {
            if (atLineEnd()) {
                m_reader.take();
                continue;
            }
            if (!node.tree.children.empty()) {
                refuseLeadingOperator();
            }
            node.add(statement());
            if (!atLineEnd() && !atBlockEnd()) {
                failAfterValue(m_reader);
            }
        }
        return node;
    }

    /// Read as a statement of its own, such a line would silently discard the one above.
    void refuseLeadingOperator() const {
        const Token& token = m_reader.peek();
        if (binaryOperator(token.word) && token.word != "-" && token.word != "mod") {
            throw SyntaxError{"To continue on the next line, put the " +
                                  inQuotes(m_reader.written(token)) +
                                  " at the end of the line above.",
                              token.span};
        }
    }

    Node statement() {
        refuseExceptions();
        if (m_reader.at("if")) {
            return conditional();
        }
        if (m_reader.at("while")) {
            return whileLoop();
        }
        if (m_reader.at("for")) {
            return forLoop();
        }
        if (m_reader.at("function")) {
            const Token opener = m_reader.take();
            Node node = functionHead();
            body(node, opener, "Function");
            return node;
        }
        if (m_reader.at("return")) {
            Node node(SyntaxKind::Return, m_reader.take().span);
            node.add(readExpression(m_reader));
            return node;
        }
        if (m_reader.peek(1).word == "<-") {
            return assignment();
        }
        return atShortFunction() ? shortFunction() : readExpression(m_reader);
    }

    void refuseExceptions() const {
        const Token& next = m_reader.peek(1);
        const bool tries =
            m_hasEndTry && m_reader.atName("try") && next.kind == TokenKind::LineBreak;
        const bool throws = m_reader.atName("throw") &&
                            (next.kind == TokenKind::String || next.kind == TokenKind::Name);
        if (tries || throws) {
            throw SyntaxError{"Try and Throw are not supported. Test the condition with "
                              "IfThenElse, or end the run with StopIf.",
                              m_reader.peek().span};
        }
    }

    Node assignment() {
        const Token& target = m_reader.peek();
        if (target.kind == TokenKind::BracketedName) {
            throw SyntaxError{
                "An equation cannot assign to an element: a stock changes only "
                "through its flows. To compare with a negative number, write \"< -\".",
                {target.span.begin, m_reader.peek(1).span.end}};
        }
        if (target.kind != TokenKind::Name) {
            return readExpression(m_reader);
        }
        Node node = name(SyntaxKind::Assign);
        m_reader.take();
        node.add(readExpression(m_reader));
        return node;
    }

    Node conditional() {
        const TokenReader::Nested nested(m_reader);
        const Token opener = m_reader.take();
        Node node(SyntaxKind::If, opener.span);
        bool otherwise = false;
        do {
            node.add(condition(opener));
            node.add(block());
            otherwise = m_reader.skip("else");
        } while (otherwise && m_reader.skip("if"));
        if (otherwise) {
            node.add(block());
        }
        end(node, opener, "If");
        return node;
    }

    Node condition(const Token& opener) {
        if (m_reader.at("(") && hasCommaInParentheses()) {
            throw SyntaxError{"The function is called IfThenElse(condition, a, b).", opener.span};
        }
        Node test = readExpression(m_reader);
        while (atLineEnd() && !m_reader.atEnd()) {
            m_reader.take();
        }
        expect("then", "\"Then\" is missing after the condition.");
        return test;
    }

    [[nodiscard]] bool hasCommaInParentheses() const {
        int open = 1;
        for (std::size_t ahead = 1; open > 0; ++ahead) {
            const Token& token = m_reader.peek(ahead);
            if (token.kind == TokenKind::LineBreak || (token.word == "," && open == 1)) {
                return token.word == ",";
            }
            open += token.word == "(" || token.word == "{" || token.word == "[" ? 1 : 0;
            open -= token.word == ")" || token.word == "}" || token.word == "]" ? 1 : 0;
        }
        return false;
    }

    Node whileLoop() {
        const Token opener = m_reader.take();
        Node node(SyntaxKind::While, opener.span);
        node.add(readExpression(m_reader));
        body(node, opener, "Loop");
        return node;
    }

    Node forLoop() {
        const Token opener = m_reader.take();
        Node node = name(SyntaxKind::For);
        if (m_reader.skip("in")) {
            node.add(readExpression(m_reader));
        } else {
            const std::string_view form = "Write \"For i From 1 To 10\" or \"For x In {1, 2}\".";
            Node range(SyntaxKind::Range, m_reader.peek().span);
            expect("from", form);
            range.add(readExpression(m_reader));
            expect("to", form);
            range.add(readExpression(m_reader));
            if (m_reader.skip("by")) {
                range.add(readExpression(m_reader));
            }
            node.add(std::move(range));
        }
        body(node, opener, "Loop");
        return node;
    }

    /// Whether `f(a, b = 1) <-` follows, and not a comparison such as `f(2*a)<-1`.
    [[nodiscard]] bool atShortFunction() const {
        if (m_reader.peek().kind != TokenKind::Name || m_reader.peek(1).word != "(") {
            return false;
        }
        int open = 1;
        std::size_t ahead = 2;
        for (; open > 0; ++ahead) {
            const Token& token = m_reader.peek(ahead);
            const std::string_view after = m_reader.peek(ahead + 1).word;
            const bool startsParameter = open == 1 && token.word != ")" &&
                                         (ahead == 2 || m_reader.peek(ahead - 1).word == ",");
            const bool isParameter =
                token.kind == TokenKind::Name && (after == "," || after == ")" || after == "=");
            if (token.kind == TokenKind::LineBreak || (startsParameter && !isParameter)) {
                return false;
            }
            open += token.word == "(" || token.word == "{" ? 1 : 0;
            open -= token.word == ")" || token.word == "}" ? 1 : 0;
        }
        return m_reader.peek(ahead).word == "<-";
    }

    Node shortFunction() {
        Node node = functionHead();
        expect("<-", "\"<-\" is missing after the parameters.");
        Node value = readExpression(m_reader);
        Node statements(SyntaxKind::Block, value.tree.span);
        statements.add(std::move(value));
        node.add(std::move(statements));
        return node;
    }

    Node functionHead() {
        Node node = name(SyntaxKind::Function);
        expect("(", "The function's parameters go in parentheses after its name.");
        if (!m_reader.at(")")) {
            do {
                Node parameter = name(SyntaxKind::Name);
                if (m_reader.skip("=")) {
                    parameter.tree.kind = SyntaxKind::Assign;
                    parameter.add(readExpression(m_reader));
                }
                node.add(std::move(parameter));
            } while (m_reader.skip(","));
        }
        expect(")", "A \")\" is missing after the parameters.");
        return node;
    }

    Node name(SyntaxKind kind) {
        if (m_reader.peek().kind != TokenKind::Name) {
            throw SyntaxError{"A name without brackets is expected here.", m_reader.peek().span};
        }
        Node node = namedNode(m_reader.take(), m_reader.text());
        node.tree.kind = kind;
        return node;
    }

    void body(Node& node, const Token& opener, std::string_view endWord) {
        const TokenReader::Nested nested(m_reader);
        if (!atLineEnd()) {
            failAfterValue(m_reader);
        }
        node.add(block());
        end(node, opener, endWord);
    }

    void end(Node& node, const Token& opener, std::string_view endWord) {
        if (!m_reader.skip("end") || !sameName(m_reader.peek().word, endWord)) {
            throw SyntaxError{"This " + inQuotes(m_reader.written(opener)) + " has no \"End " +
                                  std::string(endWord) + "\".",
                              opener.span};
        }
        node.tree.span = {opener.span.begin, m_reader.take().span.end};
    }

    void expect(std::string_view word, std::string_view message) {
        if (atCommaBetweenDigits(m_reader)) {
            failAfterValue(m_reader);
        }
        if (!m_reader.skip(word)) {
            throw SyntaxError{std::string(message), m_reader.peek().span};
        }
    }

    TokenReader m_reader;
    bool m_hasEndTry = m_reader.holds("try"); ///< Without one, `Try` is an ordinary name.
};

} // namespace
} // namespace diceflow::parse

namespace diceflow {

Parsed parseEquation(std::string_view text) {
    if (text.size() > limits::equationBytes) {
        return {{},
                SyntaxError{"The equation is longer than " + std::to_string(limits::equationBytes) +
                                " bytes.",
                            {}}};
    }
    try {
        return {std::move(parse::StatementReader(text).equation().tree), std::nullopt};
    } catch (SyntaxError& error) {
        return {{}, std::move(error)};
    }
}

} // namespace diceflow
