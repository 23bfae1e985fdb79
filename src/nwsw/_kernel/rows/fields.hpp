// The data that an output row is written from, and the list of fields that C++ can write. A field
// is a named value in a row's template, such as `score` or `cigar`. Each must give the same text as
// its Python definition in formats/columns.py.
#pragma once

#include <cstring>
#include <string_view>
#include <vector>

#include "kernels.hpp"
#include "rows/coordinates.hpp"

namespace nwsw {

// A query or target, both as it was read and as it was aligned.
struct PreparedSequence {
    std::string_view name;             // set only where a field needs it
    std::string_view record, quality;  // as read from the input
    std::string_view letters;          // as aligned: maybe a region, reversed or translated
    CoordinateMap coordinates;

    int64_t size() const {
        return coordinates.circle_length ? coordinates.circle_length : int64_t(letters.size());
    }
};

// An alignment's 0-based, half-open ranges, its column counts and its CIGAR string, in which M
// marks missing data.
struct RowPath {
    int64_t query_from, query_to, target_from, target_to;
    int64_t length, identities, similarities, gaps, missing;
    std::string_view cigar;
};

struct RowOptions {
    bool local, dna;
    int sign;              // -1 where scores are shown negated, as distances
    char identity_of;      // the initial of the percent identity's denominator
    bool split_at_origin;  // write a row for each side of a circular target's origin
};

// Everything that one row is written from, like Python's `AlignedPair`.
struct RowData : RowPath, RowOptions {
    PreparedSequence query, target;
    Score score;                 // in thousandths, as shown
    std::vector<RowPath> parts;  // all the parts, if the alignment was split at an origin
    size_t part;                 // the index of this row in `parts`

    bool crosses_origin() const {
        return target.coordinates.crosses_origin(target_from, target_to);
    }
};

// In this project's CIGAR strings, M marks an alignment column with missing data.
constexpr char cigar_missing_data = 'M';

// Calls visit(length, operation) for each run of a CIGAR string.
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

// A growing text buffer, written through a raw pointer for speed.
class RowText {
  public:
    // Reserves `size` more bytes and returns `end`. The caller moves `end` past what it writes.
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
