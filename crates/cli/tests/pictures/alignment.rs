use fastrand::Rng;
use insta::assert_snapshot;

use crate::{Folder, shapes};

const PAIRED_SCENE: &str = "#1f2d3d";
const OTHER_SCENE: &str = "#aab4bf";
const OTHER_PATTERN: &str = "#e8590c";

/// Four pattern points near scene points once moved by 10 along each axis, and one far from any.
fn small<const D: usize>() -> Folder {
    let scene = [[10, 10, 10], [14, 11, 12], [12, 15, 11], [17, 14, 16], [19, 18, 13], [8, 17, 9]];
    let pattern =
        [[0.25, 0.0, 0.0], [4.0, 0.75, 2.0], [1.75, 5.0, 1.25], [7.0, 4.25, 6.0], [5.5, 8.0, 3.0]];
    let cut = |point: [f64; 3]| std::array::from_fn::<_, D, _>(|axis| point[axis]);
    Folder::new(&pattern.map(cut), &scene.map(|point| cut(point.map(f64::from))))
}

fn uniform(count: usize, side: f64) -> Vec<[f64; 2]> {
    let mut rng = Rng::with_seed(count as u64);
    (0..count).map(|_| [rng.f64() * side, rng.f64() * side]).collect()
}

#[test]
fn every_point_is_drawn_as_paired_or_not() {
    let pictures = [
        ("line", small::<1>().picture("distance --at 10 --cap 1"), 1),
        ("plane", small::<2>().picture("align --cap 1"), 1),
        ("space", small::<3>().picture("distance --at 10,10,10 --cap 1"), 2),
    ];
    for (name, svg, views) in pictures {
        // The legend has one more of each symbol, and a cross is two strokes.
        let counts = [PAIRED_SCENE, OTHER_SCENE, OTHER_PATTERN].map(|colour| shapes(&svg, colour));
        assert_eq!(counts, [4 * views + 1, 2 * views + 1, 2 * (views + 1)], "{name}");
        // The caption is the command's wording, not the picture's.
        let lines: Vec<_> =
            svg.lines().filter(|line| !line.contains(r#"y="57.0" font-size="14""#)).collect();
        assert_snapshot!(name, lines.join("\n"));
    }
}

#[test]
fn a_small_pattern_gets_a_close_up_and_an_overview() {
    let mut scene = uniform(100_000, 300.0);
    let near = |point: &&[f64; 2]| point.iter().all(|x| (x - 100.0).abs() < 3.0);
    let pattern: Vec<_> = scene.iter().filter(near).copied().collect();
    scene.push([1e12, 0.0]);
    let svg = Folder::new(&pattern, &scene).picture("distance");
    assert_eq!(shapes(&svg, PAIRED_SCENE), pattern.len() + 1);
    assert!(shapes(&svg, OTHER_SCENE) < 100 && svg.len() < 200_000);
    // The stray point does not set the scale of the overview.
    assert!(svg.contains("Whole scene") && svg.contains(">200</text>"));
}

#[test]
fn a_crowd_is_thinned() {
    let folder = Folder::new(&uniform(60_000, 1.0), &uniform(70_000, 1.0));
    let svg = folder.picture("distance --metric hausdorff-sum --cap 0.002");
    assert!(svg.len() < 1_500_000 && shapes(&svg, PAIRED_SCENE) > 3_000);
}

#[test]
fn residuals_keep_their_digits_far_from_the_origin() {
    // Rounding 1e12 + 1e-5 would leave a residual of zero, at the centre of the panel.
    let svg = Folder::new(&[[1e-5]], &[[1e12]]).picture("distance --at 1e12");
    assert!(svg.contains(">−1e−5</text>"), "{svg}");
}

#[test]
fn degenerate_and_extreme_sets_are_drawn() {
    type Set<'a> = &'a [[f64; 2]];
    let cases: [(Set, Set); 6] = [
        (&[[0.0, 0.0]], &[[0.0, 0.0]]),
        (&[[1e60, -1e60]], &[[1e60, -1e60]]),
        (&[[1e-42, 0.0]], &[[0.0, 0.0], [2e-42, 0.0]]),
        (&[[0.0, 1e16], [1e-9, 1e16]], &[[0.0, 1e16], [3e-9, 1e16]]),
        (&[[1e60, 0.0], [0.0, 0.0]], &[[-1e60, 1.0], [0.0, 0.0], [0.0, 0.0]]),
        (&[[5.0, 5.0]], &uniform(2_000, 10.0)),
    ];
    for (pattern, scene) in cases {
        let first = |set: &[[f64; 2]]| set.iter().map(|&[x, _]| [x]).collect::<Vec<_>>();
        let raised = |set: &[[f64; 2]]| set.iter().map(|&[x, y]| [x, 0.0, y]).collect::<Vec<_>>();
        let line = Folder::new(&first(pattern), &first(scene));
        for folder in
            [line, Folder::new(pattern, scene), Folder::new(&raised(pattern), &raised(scene))]
        {
            assert!(shapes(&folder.picture("distance"), PAIRED_SCENE) >= 2, "{pattern:?}");
        }
    }
    assert!(small::<2>().picture("distance --cap 0.1").contains(">no pairs<"));
}

#[test]
fn names_stay_text() {
    let folder = small::<2>();
    let long = "w".repeat(500);
    folder.write("scene.csv", &format!("<script>&]]>\u{202e},{long}\n0,0\n1,1\n"));
    let svg = folder.picture("distance --metric hausdorff --scene-columns 1,2");
    assert!(svg.contains("&lt;script&gt;&amp;]]&gt;") && !svg.contains("<script"));
    assert!(!svg.contains('\u{202e}') && svg.contains("w…w") && !svg.contains(&long));
}
