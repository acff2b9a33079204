/* The four-variable cable as one would write it in C for this problem alone: cable SAMPLES.
   Every loop is vectorised, with glibc's vector maths, and Y is drawn by inversion as it needs no normal. */
#include <math.h>
#include <omp.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

enum { LANES = 16, BLOCK = 512, HALF = BLOCK / 2 };

static const double SHAPE = 7.906926804601646, SCALE = 40.37373562254136;
static const double LOCATION = 1091.9872301890332, SPREAD = 187.12723229608224, RHO = 0.2062994929810341;

/* xoshiro256+, one generator to a lane. */
typedef struct { uint64_t a[LANES], b[LANES], c[LANES], d[LANES]; } Generator;

static uint64_t split_mix(uint64_t *counter) {
    uint64_t z = *counter += 0x9e3779b97f4a7c15u;
    z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9u;
    z = (z ^ (z >> 27)) * 0x94d049bb133111ebu;
    return z ^ (z >> 31);
}

static void fill_uniforms(Generator *restrict g, double *restrict values) {
    for (double *group = values; group < values + BLOCK; group += LANES) {
#pragma omp simd
        for (int i = 0; i < LANES; i++) {
            uint64_t a = g->a[i], b = g->b[i], c = g->c[i], d = g->d[i];
            group[i] = 0x1p-53 * (double)(int64_t)(((a + d) >> 11) | 1);
            g->a[i] = a ^ b ^ d;
            g->b[i] = a ^ b ^ c;
            g->c[i] = a ^ c ^ (b << 17);
            g->d[i] = ((b ^ d) << 45) | ((b ^ d) >> 19);
        }
    }
}

/* Box and Muller. Sine and cosine have a loop each, or GCC joins them into a sincos that it does not vectorise. */
static void fill_normals(Generator *restrict g, double *restrict values) {
    _Alignas(64) double radius[BLOCK];
    const double *turn = radius + HALF;
    fill_uniforms(g, radius);
    for (int i = 0; i < HALF; i++) radius[i] = sqrt(-2 * log(radius[i]));
    for (int i = 0; i < HALF; i++) values[i] = radius[i] * cos(2 * M_PI * turn[i]);
    for (int i = 0; i < HALF; i++) values[HALF + i] = radius[i] * sin(2 * M_PI * turn[i]);
}

static long block_failures(Generator *g) {
    _Alignas(64) double uniform[BLOCK], area[BLOCK], live[BLOCK], dead[BLOCK];
    fill_uniforms(g, uniform);
    fill_normals(g, area);
    fill_normals(g, live);
    fill_normals(g, dead);
    long failures = 0;
    for (int i = 0; i < BLOCK; i++) {
        double strength = SCALE * exp(log(-log(uniform[i])) / SHAPE);
        double liveLoad = LOCATION - SPREAD * log(-log(erfc(-M_SQRT1_2 * live[i]) / 2));
        double deadLoad = 200 + 20 * (RHO * live[i] + sqrt(1 - RHO * RHO) * dead[i]);
        failures += strength * (60 + 6 * area[i]) < liveLoad + deadLoad;
    }
    return failures;
}

int main(int count, char **arguments) {
    if (count != 2) return 2;
    long blocks = atof(arguments[1]) / BLOCK, failures = 0;
    double start = omp_get_wtime();
#pragma omp parallel reduction(+ : failures)
    {
        _Alignas(64) Generator g;
        uint64_t counter = (uint64_t)omp_get_thread_num() << 32;
        for (int i = 0; i < LANES; i++) {
            g.a[i] = split_mix(&counter), g.b[i] = split_mix(&counter);
            g.c[i] = split_mix(&counter), g.d[i] = split_mix(&counter);
        }
#pragma omp for schedule(dynamic, 64)
        for (long block = 0; block < blocks; block++) failures += block_failures(&g);
    }
    double samples = (double)blocks * BLOCK;
    printf("{\"pf\": %.8g, \"work\": %.0f, \"seconds\": %.6g}\n", failures / samples, samples, omp_get_wtime() - start);
}
