using Microsoft.EntityFrameworkCore.Migrations;

#nullable disable

namespace HandLab.Server.Database.Migrations
{
    /// <inheritdoc />
    public partial class Decisions : Migration
    {
        /// <inheritdoc />
        protected override void Up(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.AddColumn<bool>(
                name: "is_overruled",
                table: "measurements",
                type: "boolean",
                nullable: false,
                defaultValue: false);

            migrationBuilder.AddColumn<string>(
                name: "reviewed_by",
                table: "measurements",
                type: "text",
                nullable: true);

            migrationBuilder.AddColumn<string>(
                name: "decisions",
                table: "assessments",
                type: "jsonb",
                nullable: true);
        }

        /// <inheritdoc />
        protected override void Down(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.DropColumn(
                name: "is_overruled",
                table: "measurements");

            migrationBuilder.DropColumn(
                name: "reviewed_by",
                table: "measurements");

            migrationBuilder.DropColumn(
                name: "decisions",
                table: "assessments");
        }
    }
}
