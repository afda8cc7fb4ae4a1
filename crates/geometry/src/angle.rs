//! Angles in degrees, in which quarter turns are exact. The results are the same on every platform,
//! which those of the standard library's functions need not be.

use nalgebra::Complex;

/// The same angle, above −180 and up to 180.
pub fn wrap_degrees(degrees: f64) -> f64 {
    match degrees % 360.0 {
        rest if rest > 180.0 => rest - 360.0,
        rest if rest <= -180.0 => rest + 360.0,
        rest => rest + 0.0,
    }
}

/// The cosine and the sine of an angle.
pub fn unit_vector(degrees: f64) -> Complex<f64> {
    let quarters = (degrees / 90.0).round();
    let (sin, cos) = libm::sincos((degrees - 90.0 * quarters).to_radians());
    match quarters as i64 & 3 {
        0 => Complex::new(cos, sin),
        1 => Complex::new(-sin, cos),
        2 => Complex::new(-cos, -sin),
        _ => Complex::new(sin, -cos),
    }
}

/// The angle of a vector, from −180 to 180.
pub fn degrees_of(vector: Complex<f64>) -> f64 {
    libm::atan2(vector.im, vector.re).to_degrees()
}
