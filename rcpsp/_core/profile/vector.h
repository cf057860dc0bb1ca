/* Sixteen bytes at a time: SSE2, NEON, or plain C with the same results. */
#ifndef RCPSP_VECTOR_H
#define RCPSP_VECTOR_H

#include <stdint.h>
#include <string.h>

#ifdef _MSC_VER
#include <intrin.h>
#define RCPSP_INLINE static __forceinline
#define RCPSP_APART static __declspec(noinline)
#define RCPSP_RARELY(condition) (condition)
RCPSP_INLINE int lowest_bit(uint64_t bits) {
    unsigned long index;
    _BitScanForward64(&index, bits);
    return (int)index;
}
#else
#define RCPSP_INLINE static inline __attribute__((always_inline))
#define RCPSP_APART static __attribute__((noinline, unused))
#define RCPSP_RARELY(condition) __builtin_expect(condition, 0)
RCPSP_INLINE int lowest_bit(uint64_t bits) { return __builtin_ctzll(bits); }
#endif

/* Every path defines:
 *   bytes_load, bytes_store   unaligned
 *   bytes_or, bytes_plus
 *   bytes_not_and(a, b)        ~a & b
 *   bytes_above(a, b)          max(a - b, 0)
 *   bytes_zero_bits(low, high) bit i is set if byte i of the 32 is zero
 *   bytes_distance(a, b, n)    the sum of |a[i] - b[i]|, for n a multiple of 16 */

#if !defined(RCPSP_PORTABLE) && (defined(__SSE2__) || defined(_M_X64))
#include <emmintrin.h>
#define VECTOR_PATH_NAME "SSE2"
typedef __m128i Bytes;

RCPSP_INLINE Bytes bytes_load(const uint8_t *at) { return _mm_loadu_si128((const Bytes *)at); }
RCPSP_INLINE void bytes_store(uint8_t *at, Bytes a) { _mm_storeu_si128((Bytes *)at, a); }
RCPSP_INLINE Bytes bytes_not_and(Bytes a, Bytes b) { return _mm_andnot_si128(a, b); }
RCPSP_INLINE Bytes bytes_or(Bytes a, Bytes b) { return _mm_or_si128(a, b); }
RCPSP_INLINE Bytes bytes_plus(Bytes a, Bytes b) { return _mm_add_epi8(a, b); }
RCPSP_INLINE Bytes bytes_above(Bytes a, Bytes b) { return _mm_subs_epu8(a, b); }

RCPSP_INLINE uint32_t bytes_zero_bits(Bytes low, Bytes high) {
    Bytes zero = _mm_setzero_si128();
    return (uint32_t)_mm_movemask_epi8(_mm_cmpeq_epi8(low, zero)) |
           (uint32_t)_mm_movemask_epi8(_mm_cmpeq_epi8(high, zero)) << 16;
}

RCPSP_INLINE int64_t bytes_distance(const uint8_t *a, const uint8_t *b, int count) {
    Bytes sums = _mm_setzero_si128();
    for (int i = 0; i < count; i += 16)
        sums = _mm_add_epi32(sums, _mm_sad_epu8(bytes_load(a + i), bytes_load(b + i)));
    return _mm_cvtsi128_si32(_mm_add_epi32(sums, _mm_srli_si128(sums, 8)));
}

#elif !defined(RCPSP_PORTABLE) && (defined(__aarch64__) || defined(_M_ARM64))
#include <arm_neon.h>
#define VECTOR_PATH_NAME "NEON"
typedef uint8x16_t Bytes;

RCPSP_INLINE Bytes bytes_load(const uint8_t *at) { return vld1q_u8(at); }
RCPSP_INLINE void bytes_store(uint8_t *at, Bytes a) { vst1q_u8(at, a); }
RCPSP_INLINE Bytes bytes_not_and(Bytes a, Bytes b) { return vbicq_u8(b, a); }
RCPSP_INLINE Bytes bytes_or(Bytes a, Bytes b) { return vorrq_u8(a, b); }
RCPSP_INLINE Bytes bytes_plus(Bytes a, Bytes b) { return vaddq_u8(a, b); }
RCPSP_INLINE Bytes bytes_above(Bytes a, Bytes b) { return vqsubq_u8(a, b); }

/* NEON has no move-mask: give each byte its bit's value, and add neighbours three times. */
RCPSP_INLINE uint32_t bytes_zero_bits(Bytes low, Bytes high) {
    Bytes values = vreinterpretq_u8_u64(vdupq_n_u64(0x8040201008040201ULL));
    Bytes sums = vpaddq_u8(vandq_u8(vceqzq_u8(low), values), vandq_u8(vceqzq_u8(high), values));
    sums = vpaddq_u8(sums, sums);
    return vgetq_lane_u32(vreinterpretq_u32_u8(vpaddq_u8(sums, sums)), 0);
}

RCPSP_INLINE int64_t bytes_distance(const uint8_t *a, const uint8_t *b, int count) {
    uint32x4_t sums = vdupq_n_u32(0);
    for (int i = 0; i < count; i += 16)
        sums = vpadalq_u16(sums, vpaddlq_u8(vabdq_u8(bytes_load(a + i), bytes_load(b + i))));
    return vaddvq_u32(sums);
}

#else
#define VECTOR_PATH_NAME "portable"
typedef struct { uint8_t at[16]; } Bytes;

#define BYTEWISE(name, result)                        \
    RCPSP_INLINE Bytes name(Bytes left, Bytes right) { \
        for (int i = 0; i < 16; i++) {                \
            uint8_t a = left.at[i], b = right.at[i];  \
            left.at[i] = (uint8_t)(result);           \
        }                                             \
        return left;                                  \
    }
BYTEWISE(bytes_not_and, ~a & b)
BYTEWISE(bytes_or, a | b)
BYTEWISE(bytes_plus, a + b)
BYTEWISE(bytes_above, a > b ? a - b : 0)

RCPSP_INLINE Bytes bytes_load(const uint8_t *at) {
    Bytes a;
    memcpy(a.at, at, 16);
    return a;
}

RCPSP_INLINE void bytes_store(uint8_t *at, Bytes a) { memcpy(at, a.at, 16); }

RCPSP_INLINE uint32_t bytes_zero_bits(Bytes low, Bytes high) {
    uint32_t bits = 0;
    for (int i = 0; i < 16; i++)
        bits |= (uint32_t)(low.at[i] == 0) << i | (uint32_t)(high.at[i] == 0) << (i + 16);
    return bits;
}

RCPSP_INLINE int64_t bytes_distance(const uint8_t *a, const uint8_t *b, int count) {
    int64_t sum = 0;
    for (int i = 0; i < count; i++)
        sum += a[i] > b[i] ? a[i] - b[i] : b[i] - a[i];
    return sum;
}
#endif

#endif
