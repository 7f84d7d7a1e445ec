-- Lists the coordinate systems of PROJ's database for register.go, one a line:
-- code, "g" for geographic or "p" for projected, the metres in a unit of a
-- projected system unless that is the metre, name, and Esri's name.
-- Where several have one name, the one that the name should stand for is first.
.mode tabs
SELECT s.auth_name || ':' || s.code,
       CASE WHEN coalesce(h.type, s.type) = 'projected' THEN 'p' ELSE 'g' END,
       coalesce((SELECT nullif(u.conv_factor, 1) FROM projected_crs p
                 JOIN axis x ON x.coordinate_system_auth_name = p.coordinate_system_auth_name AND x.coordinate_system_code = p.coordinate_system_code
                 JOIN unit_of_measure u ON u.auth_name = x.uom_auth_name AND u.code = x.uom_code
                 WHERE p.auth_name = coalesce(h.auth_name, s.auth_name) AND p.code = coalesce(h.code, s.code)),
                -- Some of Esri's systems have only a definition, which ends in its unit.
                (SELECT nullif(CAST(replace(d, rtrim(d, '0123456789.'), '') AS REAL), 1)
                 FROM (SELECT rtrim(p.text_definition, ']') AS d FROM projected_crs p WHERE p.auth_name = s.auth_name AND p.code = s.code)),
                ''),
       s.name,
       coalesce((SELECT min(alt_name) FROM alias_name a
                 WHERE a.table_name = s.table_name AND a.auth_name = s.auth_name AND a.code = s.code AND a.source = 'ESRI'), '')
FROM crs_view s
LEFT JOIN compound_crs c ON s.type = 'compound' AND c.auth_name = s.auth_name AND c.code = s.code
LEFT JOIN crs_view h ON h.auth_name = c.horiz_crs_auth_name AND h.code = c.horiz_crs_code
WHERE s.auth_name IN ('EPSG', 'ESRI')
  AND coalesce(h.type, s.type) IN ('projected', 'geographic 2D', 'geographic 3D')
ORDER BY s.deprecated, s.auth_name, s.type IN ('compound', 'geographic 3D'), s.code;
