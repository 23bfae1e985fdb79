// The compiled twins of the fields that formats/columns.py defines.
#pragma once

#include <cstring>
#include <functional>
#include <string_view>
#include <vector>

#include "kernels.hpp"
#include "proteins/gene.hpp"
#include "rows/coordinates.hpp"

namespace nwsw {

struct PreparedSequence {
    std::string_view name;             // given only where a field needs it
    std::string_view record, quality;  // as the user has them
    std::string_view letters;          // as aligned
    CoordinateMap coordinates;

    int64_t size() const {
        return coordinates.circle_length ? coordinates.circle_length : int64_t(letters.size());
    }
};

struct RowPath {
    int64_t query_from, query_to, target_from, target_to;
    int64_t length, identities, similarities, gaps, missing;
    std::string_view cigar;
};

struct RowOptions {
    bool local, dna;
    int sign;              // -1 where scores are shown as costs
    char identity_of;      // the first letter of its name
    bool split_at_origin;  // a row for each side of an origin
};

// What a row is written from: as in Python's `Traced`.
struct RowData : RowPath, RowOptions {
    PreparedSequence query, target;
    Score score;                 // in thousandths, as shown
    std::vector<RowPath> parts;  // if this path is one part of an alignment that was cut
    size_t part;
    std::function<const Genes&()> genes;  // the target's

    bool crosses_origin() const {
        return target.coordinates.crosses_origin(target_from, target_to);
    }
};

template <class Visit>
void for_each_run(std::string_view cigar, Visit visit) {
    int64_t count = 0;
    for (const char symbol : cigar) {
        if (symbol >= '0' && symbol <= '9') {
            count = 10 * count + (symbol - '0');
        } else if (symbol != '*') {
            visit(count, symbol);
            count = 0;
        }
    }
}

// Text that grows, written through a bare pointer.
class RowText {
  public:
    // Room for this much more. The caller moves `end` past what it writes.
    char* room(size_t size) {
        const size_t used = this->size();
        if (used + size >= bytes_.size()) bytes_.resize(2 * (used + size) + 64);
        return end = bytes_.data() + used;
    }
    void add(std::string_view text) {
        room(text.size());
        if (!text.empty()) std::memcpy(end, text.data(), text.size());
        end += text.size();
    }
    void add(char letter, int64_t count = 1) {
        std::memset(room(size_t(count)), letter, size_t(count));
        end += count;
    }
    void add_number(int64_t number);

    char* begin() { return bytes_.data(); }
    size_t size() const { return end ? size_t(end - bytes_.data()) : 0; }
    void clear() { end = bytes_.data(); }

    char* end = nullptr;

  private:
    std::vector<char> bytes_;
};

struct Field {
    std::string_view name;
    void (*write)(const RowData&, RowText&);
    bool is_multiline = false;  // the row is then written once for each line
};

const std::vector<Field>& fields();

}  // namespace nwsw
