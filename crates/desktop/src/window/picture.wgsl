// Draws the Oric's picture over the viewport. Its pixels keep hard edges and equal weight at any
// size: a screen pixel that straddles two of them takes a share of each.

@group(0) @binding(0) var picture: texture_2d<f32>;
@group(0) @binding(1) var bilinear: sampler;

// The share of each line that is dark between it and the next, and how dark.
const GAP: f32 = 0.36;
const GAP_DEPTH: f32 = 0.72;

struct Corner {
    @builtin(position) position: vec4<f32>,
    @location(0) place: vec2<f32>,
    @location(1) gap_depth: f32,
}

// One triangle covers the viewport. Instance 1 has scan lines.
@vertex
fn corner(@builtin(vertex_index) index: u32, @builtin(instance_index) instance: u32) -> Corner {
    let place = vec2(f32(index & 1u), f32(index >> 1u)) * 2.0;
    let position = vec4(place.x * 2.0 - 1.0, 1.0 - place.y * 2.0, 0.0, 1.0);
    return Corner(position, place, f32(instance) * GAP_DEPTH);
}

// How much gap there is from the top of the picture down to `line`.
fn gap_above(line: f32) -> f32 {
    return floor(line) * GAP + max(fract(line) - (1.0 - GAP), 0.0);
}

fn to_srgb(light: vec3<f32>) -> vec3<f32> {
    let curve = 1.055 * pow(light, vec3(1.0 / 2.4)) - 0.055;
    return select(curve, light * 12.92, light < vec3(0.0031308));
}

@fragment
fn shade(corner: Corner) -> @location(0) vec4<f32> {
    let size = vec2<f32>(textureDimensions(picture));
    let place = corner.place * size;
    let width = fwidth(place);
    let edge = round(place);
    let sharpened = edge + clamp((place - edge) / width, vec2(-0.5), vec2(0.5));
    let light = textureSample(picture, bilinear, sharpened / size).rgb;

    let gap = (gap_above(place.y + width.y / 2.0) - gap_above(place.y - width.y / 2.0)) / width.y;
    return vec4(to_srgb(light * (1.0 - gap * corner.gap_depth)), 1.0);
}
