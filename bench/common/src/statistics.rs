//! From many rounds to one figure.

/// Each contestant's median share of a round, times the median round. A shared machine has fast
/// spells as well as slow ones, so best times would favour whoever met one.
pub fn typical(rounds: &[Vec<f64>]) -> Vec<f64> {
    let paces: Vec<f64> = rounds.iter().map(|round| geometric_mean(round)).collect();
    let shares = |at: usize| rounds.iter().zip(&paces).map(move |(round, pace)| round[at] / pace);
    (0..rounds[0].len()).map(|at| median(shares(at).collect()) * median(paces.clone())).collect()
}

fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

pub fn geometric_mean(values: &[f64]) -> f64 {
    (values.iter().map(|value| value.ln()).sum::<f64>() / values.len() as f64).exp()
}
