/// Reads a flag that may be large: `10000000`, `10_000_000`, `1e7` or `2.5e6`.
pub(crate) fn parse_count(text: &str) -> Result<u64, &'static str> {
    let digits = text.replace('_', "").to_lowercase();
    let (factor, power) = digits.split_once('e').unwrap_or((&digits, "0"));
    let (units, decimals) = factor.split_once('.').unwrap_or((factor, ""));
    let count = || {
        let power = power.parse::<u32>().ok()?.checked_sub(decimals.len().try_into().ok()?)?;
        format!("{units}{decimals}").parse::<u64>().ok()?.checked_mul(10u64.checked_pow(power)?)
    };
    count().ok_or("use a whole number below 2^64, such as 1000000 or 1e6")
}
