// The SIMD operations that the alignment kernels need, written with GCC's and Clang's vector
// extensions. A lane is one element of a vector.
//
// Only the vector width and a few helpers differ between instruction sets. Everything has internal
// linkage, because this header is compiled once for each instruction set.
#pragma once

#include <utility>

#include "kernels.hpp"

#if defined(NWSW_AVX512) || defined(NWSW_AVX2)
#include <immintrin.h>
#elif defined(NWSW_NEON)
#include <arm_neon.h>
#endif

namespace nwsw {
namespace {

#if defined(NWSW_AVX512)
constexpr int vector_bytes = 64;
#elif defined(NWSW_AVX2)
constexpr int vector_bytes = 32;
#else
constexpr int vector_bytes = 16;
#endif

#define NWSW_INLINE inline __attribute__((always_inline))

template <class T, int Bytes>
struct VectorOf {
    typedef T type __attribute__((vector_size(Bytes), may_alias));
};
template <class T>
constexpr int lanes = vector_bytes / sizeof(T);
template <class T>
using Vector = typename VectorOf<T, vector_bytes>::type;
template <class T>
using BytePerLane = typename VectorOf<uint8_t, lanes<T>>::type;
using Bytes = Vector<uint8_t>;

// Returns a vector with `value` in every lane.
template <class T>
NWSW_INLINE Vector<T> splat(Score value) {
    return Vector<T>{} + static_cast<T>(value);
}

template <class V>
NWSW_INLINE V max(V a, V b) {
    return a > b ? a : b;
}

template <class V>
NWSW_INLINE V min(V a, V b) {
    return a < b ? a : b;
}

// Returns max(a - b, 0), for a and b that are not negative.
NWSW_INLINE Vector<int16_t> saturating_subtract(Vector<int16_t> a, Vector<int16_t> b) {
#if defined(NWSW_AVX512)
    return (Vector<int16_t>)_mm512_subs_epu16((__m512i)a, (__m512i)b);
#elif defined(NWSW_AVX2)
    return (Vector<int16_t>)_mm256_subs_epu16((__m256i)a, (__m256i)b);
#elif defined(NWSW_NEON)
    return (Vector<int16_t>)vqsubq_u16((uint16x8_t)a, (uint16x8_t)b);
#else
    return max(a, b) - b;
#endif
}

// Whether any lane of a comparison is true.
template <class V>
NWSW_INLINE bool any(V mask) {
#if defined(NWSW_AVX512)
    return _mm512_test_epi64_mask((__m512i)mask, (__m512i)mask);
#elif defined(NWSW_AVX2)
    return !_mm256_testz_si256((__m256i)mask, (__m256i)mask);
#else
    const auto halves = (Vector<uint64_t>)mask;
    return halves[0] | halves[1];
#endif
}

// Returns a & ~b. This and `or_and_not` use intrinsics, because GCC otherwise regroups the
// operations into longer dependency chains.
template <class V>
NWSW_INLINE V and_not(V a, V b) {
#if defined(NWSW_AVX2)
    return (V)_mm256_andnot_si256((__m256i)b, (__m256i)a);
#else
    return a & ~b;
#endif
}

// Returns a | (b & ~c). The constant is that expression's truth table.
template <class V>
NWSW_INLINE V or_and_not(V a, V b, V c) {
#if defined(NWSW_AVX512)
    return (V)_mm512_ternarylogic_epi32((__m512i)a, (__m512i)b, (__m512i)c, 0xf4);
#else
    return a | and_not(b, c);
#endif
}

// Returns table[index] in every byte whose index is below Size.
template <int Size>
NWSW_INLINE Bytes look_up(const void* table, Bytes indices) {
    const auto* const entries = static_cast<const uint8_t*>(table);
    Bytes values = {};
#if defined(NWSW_AVX512) || defined(NWSW_AVX2)
#pragma GCC unroll 8
    for (int start = 0; start < Size; start += 16) {
        const __m128i part = _mm_loadu_si128(reinterpret_cast<const __m128i*>(entries + start));
#if defined(NWSW_AVX512)
        const auto next = (Bytes)_mm512_shuffle_epi8(_mm512_maskz_broadcast_i32x4(0xffff, part),
                                                     (__m512i)indices);
#else
        const auto next =
            (Bytes)_mm256_shuffle_epi8(_mm256_broadcastsi128_si256(part), (__m256i)indices);
#endif
        values = !start ? next : (Vector<int8_t>)indices > int8_t(start - 1) ? next : values;
    }
#elif defined(NWSW_NEON)
    for (int start = 0; start < Size; start += 32) {
        const uint8x16x2_t part = {{vld1q_u8(entries + start), vld1q_u8(entries + start + 16)}};
        values =
            (Bytes)vqtbx2q_u8((uint8x16_t)values, part, (uint8x16_t)(indices - uint8_t(start)));
    }
#else
    for (int lane = 0; lane < vector_bytes; ++lane) values[lane] = entries[indices[lane] % Size];
#endif
    return values;
}

// Lane k of the result is lane Source::of(k) of the concatenation of a and b.
template <class Source, class V, size_t... K>
NWSW_INLINE V permute(V a, V b, std::index_sequence<K...>) {
#if defined(__clang__)
    return __builtin_shufflevector(a, b, Source::of(K)...);
#else
    return __builtin_shuffle(a, b, V{Source::of(K)...});
#endif
}

// The `Source` for `shift_in`: lane k reads lane k - 1 of b, and lane 0 the last lane of a.
template <int Lanes>
struct PreviousLane {
    static constexpr int of(int lane) { return lane + Lanes - 1; }
};

// The `Source` for `running_max`: in blocks of Size lanes, every second block reads the last lane
// of the block before it.
template <int Size>
struct EndOfPreviousBlock {
    static constexpr int of(int lane) { return lane & Size ? (lane & -Size) - 1 : lane; }
};

// Every value moves up one lane, and `first` enters lane 0.
template <class T>
NWSW_INLINE Vector<T> shift_in(Score first, Vector<T> values) {
    return permute<PreviousLane<lanes<T>>>(splat<T>(first), values,
                                           std::make_index_sequence<lanes<T>>{});
}

// Each lane becomes the maximum of itself and the lanes before it (Sklansky's scan).
template <class T, int Size = 1>
NWSW_INLINE Vector<T> running_max(Vector<T> values) {
    if constexpr (Size == lanes<T>) {
        return values;
    } else {
        const auto before =
            permute<EndOfPreviousBlock<Size>>(values, values, std::make_index_sequence<lanes<T>>{});
        return running_max<T, Size * 2>(max(values, before));
    }
}

// Sets `bit` in the lanes where a >= b.
template <class T>
NWSW_INLINE Vector<T> set_bit_if_ge(Vector<T> bits, TraceBit bit, Vector<T> a, Vector<T> b) {
#if defined(NWSW_AVX512)
    return a >= b ? bits + T(bit) : bits;  // one masked addition
#else
    return bits | (~(b > a) & T(bit));
#endif
}

// Stores each lane's traceback bits as one byte.
template <class T>
NWSW_INLINE void store_trace(uint8_t* trace, Vector<T> bits) {
    const BytePerLane<T> narrow = __builtin_convertvector(bits, BytePerLane<T>);
    __builtin_memcpy(trace, &narrow, sizeof narrow);
}

}  // namespace
}  // namespace nwsw
